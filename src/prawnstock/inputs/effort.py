"""The effort that a row of the logbook stands for."""

import pandas as pd

EFFORT_DAYS = "effort_days"
"""A column of `ingest/logbook` and `split/catch`, which only a logbook of trips has."""


def days_of(rows: pd.DataFrame) -> pd.Series:
    """Each row's boat days: 1, or the length of its trip."""
    return rows[EFFORT_DAYS] if EFFORT_DAYS in rows else pd.Series(1, rows.index)
