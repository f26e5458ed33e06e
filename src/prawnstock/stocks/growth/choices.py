"""How an assessment's biology picks one of the fitted curves."""

from typing import Literal

from pydantic import Field

from prawnstock.engine.settings.base import Section

GrowthMethod = Literal["elefan", "cohort"]
GrowthSex = Literal["female", "male", "all"]


class FittedCurve(Section):
    """One of the standard curves that the section `growth` fits."""

    method: GrowthMethod
    """Its estimator."""
    sex: GrowthSex
    """`all` if the sexes are not told apart."""
    max_interval_ratio: float = Field(default=2.0, gt=1)
    """There is no advice if the interval of L∞ or K ends above so many times its start."""
