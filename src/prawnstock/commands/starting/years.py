"""The calendar of a new study."""

import calendar

import numpy as np
import pandas as pd

from prawnstock.commands.starting.answers import Answers, Question
from prawnstock.commands.starting.plan import Line
from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.settings.blanks import blank

# A season straddles the new year if two other months together have under this share of the
# fishing of December and January.
_QUIET = 1 / 3
# Years before a gap of this length, with under this share of the rows, are taken as mistyped.
_LONG_GAP_YEARS, _STRAY_SHARE = 5, 0.005


def first_year_line(years: pd.Series | None) -> Line:
    if years is None or years.dropna().empty:
        return Line("first_year", blank("a year"), "The first year of the data.")
    counts = years.dropna().astype(int).value_counts().sort_index()
    share_before = (counts.cumsum() - counts) / counts.sum()
    after_gap = counts.index.to_series().diff().gt(_LONG_GAP_YEARS) & (share_before < _STRAY_SHARE)
    if after_gap.any():
        note = f"a few rows go back to {counts.index[0]}, and are left out"
        return Line("first_year", int(counts.index[after_gap][-1]), note)
    return Line("first_year", int(counts.index[0]))


def quiet_start(months: pd.Series) -> int | None:
    """The month to start a year in, if January would cut a season in two."""
    rows = np.bincount(months.dropna().astype(int), minlength=13)[1:]
    around = rows + np.roll(rows, 1)  # each month with the one before
    if min(rows[0], rows[-1]) < rows.sum() / 24 or around.min() >= _QUIET * around[0]:
        return None
    return int(np.flatnonzero(around == around.min())[-1]) + 1


def calendar_of(dates: pd.Series | None, answers: Answers) -> tuple[list[Line], pd.Series | None]:
    """The settings for a logbook's dates, and the year of each."""
    suggested = None if dates is None else quiet_start(dates.dt.month)
    name = calendar.month_name[suggested or 1]
    question = Question(
        "first_month",
        f"The season runs over the new year, and is quiet before {name}. In which month does a "
        "fishing year start?",
        [str(suggested or 7), "1"],
        [str(month) for month in range(1, 13)],
    )
    answer = answers.one(question, unclear=bool(suggested))
    lines = [Line("first_month", int(answer), "a year is named for its start")] if answer else []
    if dates is None:
        return [first_year_line(None), *lines], None

    if suggested and not answer:
        first = first_year_line(FishingYear(suggested).of(dates)).value
        note = f"would keep each season in one year; first_year is then {first}"
        lines.append(Line("first_month", suggested, note, active=False))
    years = FishingYear(int(answer or 1)).of(dates)
    return [first_year_line(years), *lines], years
