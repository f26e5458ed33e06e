"""The data rules (Plagányi et al. 2022, Appendix 3), and the years of the study."""

import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import Notes, Tables, stage_tables
from prawnstock.engine.wording import counted, year_ranges
from prawnstock.errors import InputError
from prawnstock.index.sufficiency.season import note_divided_season
from prawnstock.index.sufficiency.settings import SufficiencySettings
from prawnstock.inputs.effort import days_of, total_days, with_days

# A logbook that ends after a longer silence than this more likely has a mistyped year.
LONGEST_SILENCE_YEARS = 4
# So may one whose last year has a smaller share than this of the rows of the year before.
STRAY_SHARE = 0.02
STRAY_ROWS = 10
# If more of the fished periods than this have under a boat day, the unit is likely another.
MOST_UNDER_A_DAY = 0.1
EARLY_END_DAYS = 45


def rules_on_logbook(
    logbook: pd.DataFrame, calendar: Calendar, settings: SufficiencySettings
) -> Tables:
    """The `sufficiency/` tables, from `ingest/logbook`. A period without a row was not fished."""
    notes = Notes()
    logged = sorted(set(logbook["year"]))
    last = calendar.assessment_year or logged[-1]
    _require_years(last, calendar)
    silence = logged[-1] - logged[-2] - 1 if len(logged) > 1 else 0
    if calendar.assessment_year is None and silence > LONGEST_SILENCE_YEARS:
        stray = logbook[logbook["year"] == last]
        raise InputError(
            f"The logbook has {counted(total_days(days_of(stray)), 'day')} in {last}, from "
            f"{stray['date'].min():%Y-%m-%d}, and none since {logged[-2]}. Correct the dates, or "
            "set calendar.assessment_year."
        )
    rows = logbook["year"].value_counts()
    if calendar.assessment_year is None and rows[last] < min(
        max(settings.min_days_period, STRAY_ROWS), STRAY_SHARE * rows.get(last - 1, rows.median())
    ):
        notes.caution(
            f"A few logbook rows make {last} the assessment year. If their dates are mistyped, "
            "correct them, or set calendar.assessment_year."
        )
    if silent := set(range(calendar.first_year, last + 1)) - set(logged):
        notes.caution(
            f"The logbook has no rows for {year_ranges(silent)}. This is taken to mean that "
            "nobody fished; if records are missing, the results are wrong."
        )
    if early := [year for year in logged if year < calendar.first_year]:
        notes.note(f"The logbook's rows for {year_ranges(early)} precede the model's first year.")
    inside = set(logbook.loc[logbook["in_region"], "year"])
    if away := set(logged) & set(range(calendar.first_year, last + 1)) - inside:
        notes.note(f"All the logbook's rows for {year_ranges(away)} lie outside the region.")
    _note_early_end(logbook, last, calendar.fishing_year, notes)
    note_divided_season(logbook, calendar.fishing_year, notes)
    days = with_days(logbook[logbook["in_region"]]).groupby(["year", "period"])["boat_days"].sum()
    effort = days.reindex(_every_period(calendar.first_year, last, calendar), fill_value=0)
    return _apply(effort.reset_index(name="boat_days").assign(withheld=False), settings, notes)


def rules_on_totals(
    boat_days: pd.DataFrame, catch: pd.DataFrame, calendar: Calendar, settings: SufficiencySettings
) -> Tables:
    """The same from aggregated effort, which some years of the catch may lack."""
    last = calendar.assessment_year or int(catch["year"].max())
    _require_years(last, calendar)
    first = min(max(calendar.first_year, int(boat_days["year"].min())), last)
    effort = boat_days.set_index(["year", "period"]).reindex(_every_period(first, last, calendar))
    effort = effort.reset_index()
    unknown = effort["boat_days"].isna().groupby(effort["year"]).transform("all")
    if (lacking := effort["boat_days"].isna() & ~unknown).any():
        raise InputError(
            f"inputs.boat_days lacks one or more periods of "
            f"{year_ranges(effort['year'][lacking])}. "
            "Give every period of a year, with 0 where nobody fished, or none of them."
        )
    if unknown.all() or (unknown.iloc[-1] and settings.min_days_year):
        raise InputError(
            f"inputs.boat_days lacks {last}, the assessment year, so the data rules cannot be "
            "applied. Give its effort, with 0 if nobody fished, or set calendar.assessment_year."
        )
    effort["withheld"] = effort["withheld"].eq(True)
    notes, keys = Notes(), [key for key in ("year", "period") if key in catch]
    _note_unused_effort(effort, boat_days, calendar, settings, notes)
    totals = (
        effort[~unknown].groupby(keys, as_index=False)[["boat_days", "withheld"]].sum().merge(catch)
    )
    idle = (totals["boat_days"] == 0) & (totals["withheld"] == 0)
    if len(years := totals["year"][idle & (totals["catch_t"] > 0)]):
        notes.caution(
            f"Some catch of {year_ranges(years)} has no boat days. It is removed from the stock, "
            "but if the days are missing, that year's catch rate is too high."
        )
    return _apply(effort, settings, notes)


def _note_unused_effort(
    effort: pd.DataFrame,
    given: pd.DataFrame,
    calendar: Calendar,
    settings: SufficiencySettings,
    notes: Notes,
) -> None:
    days, last = effort["boat_days"], effort["year"].max()
    if days.isna().any():
        notes.note(
            f"The effort of {year_ranges(effort['year'][days.isna()])} is not known. The catch is "
            "removed from the stock, and gives no catch rate."
        )
    later = given["year"][(given["year"] > last) & (given["boat_days"] > 0)]
    if len(later) and calendar.assessment_year is None:
        notes.caution(
            f"There is effort and no catch for {year_ranges(later)}, so the study ends in {last}. "
            "Give that catch, or set calendar.assessment_year."
        )
    if (days[days > 0] < min(settings.min_days_period, 1)).mean() > MOST_UNDER_A_DAY:
        notes.caution(
            "Many periods have under one boat day, so their catch rates are not fitted. If the "
            "effort is in a larger unit, lower sufficiency.min_days_period."
        )


def ends_early(logbook: pd.DataFrame, year: int, fishing_year: FishingYear = CALENDAR_YEAR) -> bool:
    """Whether the logbook stops in this year, well before the day on which recent years ended."""
    ends = fishing_year.day_of(logbook.groupby("year")["date"].max())
    return bool(
        ends.index[-1] == year
        and ends[year] < ends.loc[: year - 1].tail(5).median() - EARLY_END_DAYS
    )


def _note_early_end(
    logbook: pd.DataFrame, year: int, fishing_year: FishingYear, notes: Notes
) -> None:
    """Part of a season looks like a whole one with a high catch rate."""
    if ends_early(logbook, year, fishing_year):
        notes.caution(
            f"The logbook of {year} ends over {EARLY_END_DAYS} days earlier than those of recent "
            "years. If the season is not all in, the advice is premature."
        )


def _require_years(last: int, calendar: Calendar) -> None:
    if last <= calendar.first_year:
        raise InputError(
            f"The data end in {last}, and calendar.first_year is {calendar.first_year}: "
            "a study needs two years or more."
        )


def _every_period(first: int, last: int, calendar: Calendar) -> pd.MultiIndex:
    return pd.MultiIndex.from_product(
        [range(first, last + 1), range(1, calendar.periods_per_year + 1)], names=["year", "period"]
    )


def _apply(effort: pd.DataFrame, settings: SufficiencySettings, notes: Notes) -> Tables:
    # Rounded, so that fractions of days that sum to a limit are on it.
    yearly = effort.groupby("year")["boat_days"].transform("sum").round(9)
    year_sufficient = yearly >= settings.min_days_year
    cpue_used = effort["boat_days"].round(9) >= settings.min_days_period
    cpue_used &= ~effort["withheld"].astype(bool)
    if settings.low_data_years == "drop":
        cpue_used &= year_sufficient
    periods = effort.assign(year_sufficient=year_sufficient, cpue_used=cpue_used)
    return stage_tables("sufficiency", periods=periods, notes=notes.table())
