"""The weeks of a year."""

import pandas as pd

from prawnstock.numerics.units import WEEKS_PER_YEAR


def week_of(dates: pd.Series) -> pd.Series:
    """Weeks count from 1 January, and the last has the year's spare days."""
    return ((dates.dt.day_of_year - 1) // 7 + 1).clip(upper=WEEKS_PER_YEAR).astype(int)
