"""Totals that are kept by calendar year, counted again from the start of the fishing year."""

from collections.abc import Callable

import pandas as pd

from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import Notes
from prawnstock.errors import InputError

Read = Callable[[str], pd.DataFrame | None]
# Every period of these must be given.
_WHOLE = ("catch", "fleets")


def redated(table: pd.DataFrame, name: str, calendar: Calendar) -> pd.DataFrame:
    """The table of an input, by fishing year. A row with only a year is by fishing year already."""
    year = calendar.fishing_year
    if name == "records":
        return table.assign(year=year.holding(table["year"], table["month"].fillna(12).astype(int)))
    unit, count = ("week", 52) if "week" in table else ("period", calendar.periods_per_year)
    if name not in calendar.by_calendar_year or unit not in table:
        return table
    passed = table[unit] - 1 - int(year.periods_before(count))
    table = table.assign(year=table["year"] + (passed // count).fillna(0).astype(int))
    table[unit] = passed % count + 1
    last = table["year"].max()
    unfinished = table.loc[table["year"] == last, unit].max() < count
    if name in _WHOLE and unfinished and calendar.assessment_year is None:
        raise InputError(
            f"inputs.{name} ends within the fishing year {last}, {year.span(last)}. Give the rest "
            f"of it, or set calendar.assessment_year to {last - 1}."
        )
    return table


def by_fishing_year(read: Read, calendar: Calendar) -> Read:
    """`read`, but with each input redated."""

    def own(name: str) -> pd.DataFrame | None:
        table = read(name)
        return None if table is None else redated(table, name.removeprefix("ingest/"), calendar)

    return own


def note_how_dated(read: Read, calendar: Calendar, notes: Notes) -> None:
    """Nothing in a table of totals shows which month its first period is."""
    year = calendar.fishing_year
    if year.is_calendar or calendar.periods_per_year == 1:
        return
    for name in _WHOLE:
        if name not in calendar.by_calendar_year and read(f"ingest/{name}") is not None:
            notes.note(
                f"Period 1 of inputs.{name} is taken to start in {year.first_month_name}. If it "
                "starts in January, list that input in calendar.by_calendar_year."
            )


def catch_totals(read: Read, calendar: Calendar) -> pd.DataFrame:
    """`ingest/catch` by fishing year, or else `ingest/annual_catch`."""
    tables = map(by_fishing_year(read, calendar), ("ingest/catch", "ingest/annual_catch"))
    return next(table for table in tables if table is not None)
