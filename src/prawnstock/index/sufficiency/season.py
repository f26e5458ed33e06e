"""Whether the start of the fishing year cuts the season in two."""

from calendar import month_name
from itertools import groupby

import pandas as pd

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.tables import Notes
from prawnstock.inputs.effort import days_of

# A month with a smaller share of the effort than the first is idle, and one with the second busy.
_IDLE, _BUSY = 0.01, 0.08
_LONG_GAP_MONTHS = 3


def note_divided_season(logbook: pd.DataFrame, fishing_year: FishingYear, notes: Notes) -> None:
    """The fleet is busy on both sides of the year's start, and idle for long in mid-year."""
    days = days_of(logbook) * logbook["in_region"]
    by_month = days.groupby(logbook["date"].dt.month).sum()
    shares = by_month.reindex(fishing_year.months, fill_value=0) / (days.sum() or 1)
    runs = groupby(fishing_year.months, lambda month: shares[month] < _IDLE)
    gap = max((list(months) for idle, months in runs if idle), key=len, default=[])
    if shares.iloc[[0, -1]].min() >= _BUSY and len(gap) >= _LONG_GAP_MONTHS:
        notes.caution(
            f"The year starts in {fishing_year.first_month_name}, in the middle of the "
            f"season, and there is hardly any fishing from {month_name[gap[0]]} to "
            f"{month_name[gap[-1]]}. So each year has parts of two seasons. Set "
            f"calendar.first_month to {gap[-1] % 12 + 1} to keep a season whole."
        )
