"""The catch rate, in set weeks of the main season, under which that season ends early."""

import numpy as np
import pandas as pd

from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.engine.wording import counted, year_ranges
from prawnstock.errors import InputError
from prawnstock.inputs.effort import days_of, has_trips, total_days
from prawnstock.review.in_season.settings import InSeasonTriggerSettings
from prawnstock.stocks.depletion import is_under


def read_trigger(
    logbook: pd.DataFrame, calendar: Calendar, settings: InSeasonTriggerSettings
) -> Tables:
    """The `in_season/` tables, from the boat days of `ingest/logbook` that are in the region."""
    notes, logged_until = Notes(), logbook["date"].max()
    logged = calendar.fishing_year.of(logbook["date"].agg(["min", "max"]))
    first = max(settings.from_year or calendar.first_year, logged["min"])
    last = calendar.assessment_year or logged["max"]
    if last < first:
        raise InputError(
            f"in_season_trigger has no year to read: it would start in {first}, and the data end "
            f"in {last}. Check in_season_trigger.from_year and the calendar."
        )
    days = logbook[logbook["in_region"]]
    rows, blank, parts = [], [], []
    for year in range(first, last + 1):
        opening = pd.Timestamp(
            calendar.fishing_year.date_in(year, settings.opened.get(year, settings.opens))
        )
        first_day = opening + pd.Timedelta(weeks=settings.weeks[0] - 1)
        last_day = opening + pd.Timedelta(weeks=settings.weeks[1], days=-1)
        own = days[days["date"].between(first_day, last_day)]
        by_column = own[["catch_kg", *settings.also]].sum()
        catch_kg, effort, rate = by_column.sum(), total_days(days_of(own)), np.nan
        if logged_until < last_day:
            outcome = "incomplete"
        elif effort < settings.min_boat_days:
            outcome = "too_few_days"
        else:
            outcome = "fired" if is_under(catch_kg, effort, settings.kg_per_day) else "not_fired"
            rate = catch_kg / effort
            parts += [(year, column, kg / effort) for column, kg in by_column.items()]
            blank += [year] if own[settings.also].isna().any(axis=None) else []
        rows.append((year, first_day, last_day, effort, own["vessel"].nunique(), rate, outcome))
    columns = ["year", "first_day", "last_day", "boat_days", "vessels", "kg_per_day", "outcome"]
    years = pd.DataFrame(rows, columns=columns)

    reasons = {
        "incomplete": "the logbook ends before its weeks do",
        "too_few_days": f"its weeks have under {counted(settings.min_boat_days, 'boat day')}",
    }
    for outcome, why in reasons.items():
        if len(unread := years["year"][years["outcome"] == outcome]):
            notes.note(f"The trigger is not read for {year_ranges(unread)}: {why}.")
    if blank:
        notes.note(
            f"In {year_ranges(blank)}, some days leave the catch of another species blank. It "
            "counts as none, so the rate may be too low."
        )
    if has_trips(days):
        notes.note("A trip counts whole if its date is in the trigger's weeks, or else not at all.")
    rates = pd.DataFrame(parts, columns=["year", "column", "kg_per_day"])
    return whole_stage("in_season", years=years, rates=rates, notes=notes.table())
