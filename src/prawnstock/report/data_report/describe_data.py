"""Reads the ingested tables, and disclosure/ if the study has it; writes data_report/."""

import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.engine.wording import year_ranges
from prawnstock.errors import InputError
from prawnstock.report.data_report import effort_map, fishing, outlines, season, totals
from prawnstock.report.data_report.coverage import coverage_of, set_aside_from

_AGGREGATED = ("catch", "annual_catch", "fleets", "stock")
_AS_EFFORT = {"boat_days": "effort"}


def build(job: Job) -> Tables:
    calendar, secrecy, notes = job.setting("calendar"), job.setting("confidentiality"), Notes()
    source = next(n for n in (*_AGGREGATED, "logbook", "records") if _given(job, n) is not None)
    years = _years_of(job.read(f"ingest/{source}"), source, calendar, notes)
    rows = _rows(job, years)
    held = TABLES["data_report/periods"].empty()
    if (disclosed := job.read_if_given("disclosure/periods")) is not None:
        periods = disclosed.rename(columns=_AS_EFFORT)
        annual = job.read("disclosure/annual").set_index("year").rename(columns=_AS_EFFORT)
        if (revised := job.read_if_given("disclosure/revised")) is not None:
            held = periods.merge(revised)
    else:
        periods, annual = _own_totals(job, source, rows, years)
    if source == "annual_catch" and disclosed is not None:
        periods = periods.assign(catch_t=float("nan"))  # it was shared out by assumption
    found = {"season": season.season_of_periods(_by_period(job, periods, years), calendar)}
    annual["vessels"] = None
    if rows is not None:
        fishing.note_outside(rows, secrecy, notes)
        if source in _AGGREGATED:
            rows["hidden"] |= fishing.in_periods(rows, periods[periods["withheld"]])
        else:
            found["season"] = season.season_of_rows(rows, held, calendar, secrecy)
            annual["vessels"] = fishing.shown_in_region(rows).groupby("year")["vessel"].nunique()
        given = job.setting("inputs").logbook or job.setting("inputs").records
        found |= _map(job, effort_map.positioned(rows)) | {
            "months": season.months_with_records(rows, years, calendar),
            "coverage": coverage_of(rows, list(given.covariates), _given(job, "vessels"), secrecy),
        }
    return whole_stage(
        "data_report",
        **found,
        periods=periods[list(TABLES["data_report/periods"].columns)],
        annual=annual.reset_index()[list(TABLES["data_report/annual"].columns)],
        indices=_indices(job, years),
        set_aside=set_aside_from(
            *(job.read(f"ingest/{n}") for n in ("ledger", "rejected", "files"))
        ),
        notes=notes.table(),
    )


def _given(job: Job, name: str) -> pd.DataFrame | None:
    return job.read_if_given(f"ingest/{name}")


def _within(table: pd.DataFrame | None, years: pd.Index) -> pd.DataFrame | None:
    return None if table is None else table[table["year"].isin(years)].reset_index(drop=True)


def _years_of(table: pd.DataFrame, source: str, calendar: Calendar, notes: Notes) -> pd.Index:
    """From the calendar's first year to its last, or to the last with any data."""
    given = set(table["year"])
    years = range(calendar.first_year, (calendar.assessment_year or max(given)) + 1)
    if not given.intersection(years):
        raise InputError(
            f"inputs.{source} has data of {year_ranges(given)}, and none in the study's years. "
            "Correct calendar.first_year or calendar.assessment_year."
        )
    if outside := given.difference(years):
        notes.note(f"The data of {year_ranges(outside)} lie outside the study's years.")
    return pd.Index(years, name="year")


def _rows(job: Job, years: pd.Index) -> pd.DataFrame | None:
    secrecy = job.setting("confidentiality")
    if _given(job, "logbook") is not None:
        days = job.read_first_given("split/catch", "ingest/logbook")
        return fishing.from_logbook(_within(days, years), secrecy)
    if (records := _within(_given(job, "records"), years)) is not None:
        return fishing.from_records(records, job.setting("calendar"), secrecy)
    return None


def _own_totals(
    job: Job, source: str, rows: pd.DataFrame | None, years: pd.Index
) -> tuple[pd.DataFrame, pd.DataFrame]:
    secrecy, table = job.setting("confidentiality"), _within(_given(job, source), years)
    assert table is not None
    if source == "fleets":
        periods = totals.whole_years(totals.fleet_totals(table), secrecy)
    elif source in _AGGREGATED:
        periods = totals.periods_of_totals(table, _within(_given(job, "boat_days"), years), secrecy)
    elif rows is not None and source == "records":
        periods = totals.periods_of_rows(rows.assign(period=1), years, 1)
    else:
        periods = totals.periods_of_rows(rows, years, job.setting("calendar").periods_per_year)
    by_year = table if source in ("annual_catch", "stock") else None
    annual = totals.annual_totals(periods, years, by_year)
    if (power := job.read_if_given("power/series")) is not None:
        annual["standardised"] = annual["nominal"] / power.set_index("year")["fishing_power"]
    return periods, annual


def _by_period(job: Job, periods: pd.DataFrame, years: pd.Index) -> pd.DataFrame:
    """The fleets' totals are disclosed by year, and their season is from their larger periods."""
    if (fleets := _within(_given(job, "fleets"), years)) is None:
        return periods
    periods = totals.fleet_totals(fleets)
    return periods[~totals.few_days(periods, job.setting("confidentiality"))]


def _map(job: Job, rows: pd.DataFrame) -> dict[str, pd.DataFrame | None]:
    if not rows["effort"].sum() > 0:
        return {}
    settings, middle = job.setting("data_report"), effort_map.middle_longitude(rows["longitude"])
    shapes = []
    if settings.outlines and (file := job.setting("inputs").regions):
        shapes = outlines.polygons_in(file, job.study)
    elif settings.outlines and (grid := _given(job, "grid")) is not None:
        shapes = outlines.cells_in(grid, job.setting("ingest.cell_degrees"))
    return {
        **effort_map.map_effort(rows, middle, settings, job.setting("confidentiality")),
        "outlines": outlines.outlines_of(shapes, job.setting("region"), middle),
    }


def _indices(job: Job, years: pd.Index) -> pd.DataFrame | None:
    found = []
    if (stock := _given(job, "stock")) is not None:
        found.append(stock.assign(series="CPUE", period=None, value=stock["cpue"]))
    if (abundance := _given(job, "abundance")) is not None:
        found.append(abundance)
    columns = list(TABLES["data_report/indices"].columns)
    table = pd.concat([own[columns] for own in found]).dropna(subset="value") if found else None
    return _within(table, years)
