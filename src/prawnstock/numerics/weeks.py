"""The weeks of a year."""

import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.numerics.units import WEEKS_PER_YEAR


def week_of(dates: pd.Series) -> pd.Series:
    """The week of the calendar year. `FishingYear` counts from any month."""
    return CALENDAR_YEAR.week_of(dates)


def weeks_since(first_year: int, dates: pd.Series, fishing_year: FishingYear) -> pd.Series:
    """The week of a model that starts with this year, from 0."""
    return (fishing_year.of(dates) - first_year) * WEEKS_PER_YEAR + fishing_year.week_of(dates) - 1
