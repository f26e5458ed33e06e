"""The banana prawn logbook, summed by week of the season."""

import pandas as pd

from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import roughly, year_ranges
from prawnstock.errors import InputError
from prawnstock.numerics.units import KG_PER_T
from prawnstock.stocks.depletion.settings import BananaSettings


def weekly_totals(
    logbook: pd.DataFrame, calendar: Calendar, settings: BananaSettings, notes: Notes
) -> pd.DataFrame:
    """Every week of each season that was fished. A boat day is one vessel on one date."""
    days = logbook.assign(date=logbook["date"].dt.floor("D"))
    days = days.groupby(["vessel", "date"], as_index=False)["catch_kg"].sum()
    if merged := len(logbook) - len(days):
        notes.note(
            f"Summed as further shots of a boat day, since their times differ: "
            f"{roughly(merged, 'row')}."
        )
    year = calendar.fishing_year
    days = days.assign(year=year.of(days["date"]), week=year.week_of(days["date"]))
    in_study = days["year"].between(
        calendar.first_year, calendar.assessment_year or days["year"].max()
    )
    if not in_study.all():
        notes.note(
            f"The banana prawn logbook of {year_ranges(days['year'][~in_study])} lies outside the "
            "study's years, and is not used."
        )
    in_season = days["week"].isin(settings.weeks)
    if len(outside := days[in_study & ~in_season]):
        notes.note(
            f"Outside weeks {settings.first_week} to {settings.last_week}, and so in no catch, "
            f"biomass or revenue here: {roughly(len(outside), 'boat day')} of "
            f"{year_ranges(outside['year'])}."
        )
    if (days := days[in_study & in_season]).empty:
        raise InputError(
            f"inputs.banana_logbook has no day in weeks {settings.first_week} to "
            f"{settings.last_week} of the study's years. Check its dates, banana.first_week and "
            f"last_week, which count from 1 {year.first_month_name}, and the calendar."
        )
    years = sorted(set(days["year"]))
    if silent := set(range(years[0], years[-1])) - set(years):
        notes.note(f"The banana prawn logbook has no season in {year_ranges(silent)}.")
    weeks = (
        days.groupby(["year", "week"])
        .agg(catch_t=("catch_kg", "sum"), boat_days=("date", "size"), vessels=("vessel", "nunique"))
        .reindex(pd.MultiIndex.from_product([years, settings.weeks]), fill_value=0)
        .reset_index(names=["year", "week"])
    )
    weeks["catch_t"] /= KG_PER_T
    weeks["used"] = weeks["boat_days"] >= settings.min_week_days
    _note_gaps(weeks, settings, notes)
    return weeks


def late_starts(weeks: pd.DataFrame, settings: BananaSettings) -> pd.Index:
    """The years whose first fished week is after the season's first."""
    first = weeks[weeks["boat_days"] > 0].groupby("year")["week"].min()
    return first.index[first > settings.first_week]


def _note_gaps(weeks: pd.DataFrame, settings: BananaSettings, notes: Notes) -> None:
    fished = weeks[weeks["boat_days"] > 0]
    span = fished.groupby("year")["week"].agg(["min", "max", "size"])
    if len(broken := span[span["max"] - span["min"] >= span["size"]]):
        notes.note(
            f"In {year_ranges(broken.index)}, a week between fished weeks has no record. It is "
            "taken as unfished; if its records are missing, the starting biomass is too low."
        )
    if len(late := late_starts(weeks, settings)):
        notes.note(
            f"In {year_ranges(late)}, the records start after week {settings.first_week}. If "
            "earlier ones are missing, the starting biomass and the catch are too low."
        )
    if len(thin := fished[~fished["used"]]):
        notes.note(
            f"In {year_ranges(thin['year'])}, some week has fewer than {settings.min_week_days} "
            "boat days. Its catch is removed from the stock, but its catch rate is not fitted."
        )
