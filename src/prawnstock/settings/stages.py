"""Settings of the data rules and the abundance index."""

from typing import Literal, Self

from pydantic import model_validator

from prawnstock.settings.base import (
    NotNegative,
    Positive,
    Section,
    Year,
    require_rising,
)
from prawnstock.settings.power import PowerSettings, PowerTerm
from prawnstock.settings.split import Smooth, SplitSettings

__all__ = [
    "CatchSharing",
    "CpueSettings",
    "PowerSettings",
    "PowerTerm",
    "Smooth",
    "SplitSettings",
    "SufficiencySettings",
]


class SufficiencySettings(Section):
    """The data rules. Both limits are inclusive."""

    min_days_year: NotNegative
    """The boat days that a year needs before it is assessed."""
    min_days_period: Positive
    """The boat days that a period needs before its CPUE is fitted."""
    low_data_years: Literal["fit", "drop"] = "fit"
    """Whether a period that has enough days is fitted when its year has too few."""


class CatchSharing(Section):
    """How annual catch is shared among periods, from one year until the next block."""

    from_year: Year
    """The first year of the block."""
    weights: list[NotNegative]
    """One weight for each period."""
    by_effort: bool = False
    """Whether the weights are first multiplied by each period's boat days."""


class CpueSettings(Section):
    """The abundance index."""

    catch_sharing: list[CatchSharing] = []
    """Needed with `inputs.annual_catch`."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        require_rising([block.from_year for block in self.catch_sharing], "catch_sharing blocks")
        return self
