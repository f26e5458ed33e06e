"""The effort that a row of the logbook stands for."""

import numpy as np
import pandas as pd

EFFORT_DAYS = "effort.days"
"""A column of `ingest/logbook` and `split/catch`, which only a logbook of trips has.

No covariate can have a dot in its name, so none is taken for it.
"""
_POOLED = ", pooled boat "
DECIMALS = 9


def pooled_label(code: str, number: int) -> str:
    """The name for one of the boats behind a pooled code. Other names are read in upper case."""
    return f"{code}{_POOLED}{number}"


def is_pooled(vessels: pd.Series) -> pd.Series:
    """Whether each row's boat is unknown, so that it may be another from day to day."""
    return vessels.isin([name for name in vessels.dropna().unique() if _POOLED in str(name)])


def days_of(rows: pd.DataFrame) -> pd.Series:
    """Each row's boat days: 1, or the length of its trip."""
    return rows[EFFORT_DAYS] if EFFORT_DAYS in rows else pd.Series(1, rows.index)


def with_days(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with their `boat_days`, to be summed with their catch."""
    return rows.assign(boat_days=days_of(rows))


def total_days(days: pd.Series | np.ndarray) -> float:
    """Rounded, so that fractions of days that sum to a limit are on it."""
    return round(days.sum(), DECIMALS)


def has_trips(rows: pd.DataFrame) -> bool:
    """Whether any row stands for several days, whose dates are not known."""
    return bool((days_of(rows) > 1).any())


def cell_sizes(rows: pd.DataFrame, keys: list[str]) -> tuple[pd.Series, pd.Series]:
    """For each row, the boat days and the vessels of all the rows that share its keys."""
    cells = with_days(rows).groupby(keys)
    return cells["boat_days"].transform("sum").round(DECIMALS), cells["vessel"].transform("nunique")


def mean_day(rows: pd.DataFrame, column: str) -> float:
    """The catch of a boat day."""
    return rows[column].mean() / days_of(rows).mean()
