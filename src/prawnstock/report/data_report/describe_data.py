"""Reads the ingested tables, and disclosure/ if the study has it; writes data_report/."""

import numpy as np
import pandas as pd

from prawnstock.engine.frozen import released_disclosures, releases_among
from prawnstock.engine.job import Job
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.engine.wording import year_ranges
from prawnstock.errors import InputError
from prawnstock.inputs.redating import by_fishing_year, note_how_dated
from prawnstock.report.data_report import effort_map, fishing, outlines, season, totals
from prawnstock.report.data_report.coverage import coverage_of, set_aside_from
from prawnstock.report.data_report.ties import AGGREGATED, SOURCES

_Found = dict[str, pd.DataFrame | None]
_AS_EFFORT = {"boat_days": "effort"}


def build(job: Job) -> Tables:
    study = _Study(job)
    disclosed = job.read_if_given("disclosure/periods") is not None
    periods, annual, held = study.disclosed_totals() if disclosed else study.own_totals()
    found = study.describe_rows(periods, held)
    if study.source in AGGREGATED:
        found["season"], annual["vessels"] = study.season_of_totals(periods), None
    else:
        annual["vessels"] = fishing.count_vessels(study.rows, study.notes)
    accounts = (job.read(f"ingest/{name}") for name in ("ledger", "rejected", "files"))
    return whole_stage(
        "data_report",
        **found,
        periods=periods[_columns("periods")],
        annual=annual.reset_index()[_columns("annual")],
        indices=study.indices(),
        set_aside=set_aside_from(*accounts),
        notes=study.notes.table(),
    )


def _columns(name: str) -> list[str]:
    return list(TABLES[f"data_report/{name}"].columns)


class _Study:
    """The inputs in the study's years. `source` is the one that the catch is from."""

    def __init__(self, job: Job) -> None:
        self.job, self.notes = job, Notes()
        self.calendar, self.secrecy = job.setting("calendar"), job.setting("confidentiality")
        self.read = by_fishing_year(job.read_if_given, self.calendar)
        self.source = next(name for name in SOURCES if self.read(f"ingest/{name}") is not None)
        self.years = self._years(self.read(f"ingest/{self.source}"))
        self.rows = self._rows()

    def _years(self, table: pd.DataFrame) -> pd.Index:
        """From the calendar's first year to its last, or to the last with any data."""
        given = set(table["year"].unique())
        years = range(self.calendar.first_year, (self.calendar.assessment_year or max(given)) + 1)
        if not given.intersection(years):
            raise InputError(
                f"inputs.{self.source} has data of {year_ranges(given)}, and none in the study's "
                "years. Correct calendar.first_year or calendar.assessment_year."
            )
        if outside := given.difference(years):
            self.notes.note(f"The data of {year_ranges(outside)} lie outside the study's years.")
        return pd.Index(years, name="year")

    def given(self, name: str) -> pd.DataFrame | None:
        table = self.read(f"ingest/{name}")
        if table is None or not (kept := table["year"].isin(self.years)).any():
            return None
        return table[kept].reset_index(drop=True)

    def _rows(self) -> pd.DataFrame | None:
        if self.source == "logbook":
            split = self.read("split/catch")
            days = self.given("logbook") if split is None else split
            return fishing.from_logbook(days, self.secrecy)
        if (records := self.given("records")) is not None:
            return fishing.from_records(records, self.calendar, self.secrecy)
        return None

    def disclosed_totals(self) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
        """By period and by year, and the periods that stay as they were released."""
        periods, annual, revised = (
            self.job.read(f"disclosure/{name}").rename(columns=_AS_EFFORT)
            for name in ("periods", "annual", "revised")
        )
        if self.source == "annual_catch":
            periods = periods.assign(catch_t=np.nan)  # it was shared out by assumption
        return periods, annual.set_index("year"), periods.merge(revised)

    def own_totals(self) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
        """The same, where the study has no `disclosure/`."""
        periods, by_year = self._own_periods(), self.source in ("annual_catch", "stock")
        periods, held = totals.as_released(periods, self._earlier(), self.secrecy, self.notes)
        annual = totals.annual_totals(
            periods, self.years, self.given(self.source) if by_year else None
        )
        note_how_dated(self.read, self.calendar, self.notes)
        for name in ("catch", "boat_days", "fleets"):
            if (table := self.given(name)) is not None:
                lacking = totals.years_in_part(
                    table, name, self.calendar.periods_per_year, self.notes
                )
                annual.loc[lacking, "nominal"] = np.nan
        if (power := self.read("power/series")) is not None:
            annual["standardised"] = annual["nominal"] / power.set_index("year")["fishing_power"]
        return periods, annual, held

    def _earlier(self) -> list[Tables]:
        """What each release showed, if this study's effort is in boat days by period."""
        inputs, made = self.job.setting("inputs"), self.job.provenance
        if not (made and (inputs.logbook or inputs.boat_days)):
            return []
        releases = releases_among(made.files, self.job.study)
        return released_disclosures(releases, made.fishery, self.calendar.first_month)

    def _own_periods(self) -> pd.DataFrame:
        if self.source == "fleets":
            return totals.whole_years(totals.fleet_totals(self.given("fleets")), self.secrecy)
        if self.source in AGGREGATED:
            catch, effort = self.given(self.source), self.given("boat_days")
            return totals.periods_of_totals(catch, effort, self.secrecy)
        assert self.rows is not None
        if self.source == "records":
            return totals.periods_of_rows(self.rows.assign(period=1), self.years, 1)
        return totals.periods_of_rows(self.rows, self.years, self.calendar.periods_per_year)

    def season_of_totals(self, periods: pd.DataFrame) -> pd.DataFrame | None:
        """The fleets' totals are disclosed by year, and their season is of the larger periods."""
        if self.source == "fleets":
            periods = totals.fleet_totals(self.given("fleets"))
            periods = periods[~totals.few_days(periods, self.secrecy)]
        return season.season_of_periods(periods, self.calendar)

    def describe_rows(self, periods: pd.DataFrame, held: pd.DataFrame) -> _Found:
        """Beside aggregated catch, `records` are a sample, which gives no season."""
        if (rows := self.rows) is None:
            return {}
        found, inputs = {}, self.job.setting("inputs")
        if self.source in AGGREGATED:
            withheld = fishing.in_periods(rows, periods[periods["withheld"]])
            rows = rows.assign(hidden=rows["hidden"] | withheld)
        else:
            fishing.note_outside(rows, self.secrecy, self.notes)
            found["season"] = season.season_of_rows(rows, held, self.calendar, self.secrecy)
            found["months"] = season.months_with_records(rows, self.years, self.calendar)
        covariates = list((inputs.logbook or inputs.records).covariates)
        found["coverage"] = coverage_of(rows, covariates, self.read("ingest/vessels"), self.secrecy)
        return found | self._map(effort_map.positioned(rows))

    def _map(self, rows: pd.DataFrame) -> _Found:
        if not rows["effort"].sum() > 0:
            return {}
        job, settings = self.job, self.job.setting("data_report")
        middle, shapes = effort_map.middle_longitude(rows["longitude"]), []
        if settings.outlines and (file := job.setting("inputs").regions):
            shapes = outlines.polygons_in(file, job.study, job.setting("region"))
        elif settings.outlines and (grid := self.read("ingest/grid")) is not None:
            shapes = outlines.cells_in(grid, job.setting("ingest.cell_degrees"))
        return {
            **effort_map.map_effort(rows, middle, settings, self.secrecy),
            "outlines": outlines.outlines_of(shapes, job.setting("region"), middle),
        }

    def indices(self) -> pd.DataFrame | None:
        found = [self.given("abundance")]
        if (stock := self.given("stock")) is not None:
            found.append(stock.assign(series="CPUE", period=None, value=stock["cpue"]))
        given = [table[_columns("indices")] for table in found if table is not None]
        return pd.concat(given).dropna(subset="value") if given else None
