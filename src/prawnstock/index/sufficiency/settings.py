"""Settings of the data rules."""

from typing import Literal

from prawnstock.engine.settings.base import NotNegative, Positive, Section


class SufficiencySettings(Section):
    """The data rules. Both limits are inclusive."""

    min_days_year: NotNegative
    """The boat days that a year needs before it is assessed."""
    min_days_period: Positive
    """The boat days that a period needs before its CPUE is fitted."""
    low_data_years: Literal["fit", "drop"] = "fit"
    """Whether a period that has enough days is fitted when its year has too few."""
