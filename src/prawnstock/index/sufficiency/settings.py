"""Settings of the data rules."""

from typing import Literal

from prawnstock.engine.settings.base import NotNegative, Positive, Section


class SufficiencySettings(Section):
    """The data rules. Both limits are inclusive."""

    min_days_year: NotNegative = 0
    """The boat days that a year needs before it is assessed. By default, every year is."""
    min_days_period: Positive = 1
    """The boat days that a period needs before its CPUE is fitted."""
    low_data_years: Literal["fit", "drop"] = "fit"
    """Whether a period that has enough days is fitted when its year has too few."""
