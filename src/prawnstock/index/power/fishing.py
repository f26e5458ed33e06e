"""The rows that a catch-rate model is fitted to: a logbook's days, or other records."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import TABLES
from prawnstock.errors import InputError
from prawnstock.index.power.variables import COMPUTED, OF_RECORDS, OF_THE_LOGBOOK, day_of_year
from prawnstock.inputs.effort import EFFORT_DAYS, days_of
from prawnstock.inputs.redating import redated


@dataclass(frozen=True)
class Fishing:
    """Rows with their covariates, and what is known of their years."""

    rows: pd.DataFrame
    effort: np.ndarray
    noun: str
    standard: tuple[str, ...]
    covariates: list[str]
    spatial: list[str]
    """The covariates that belong to a place."""
    years: range
    sufficient: set[int]
    fishing_year: FishingYear = CALENDAR_YEAR

    @property
    def boat_days(self) -> np.ndarray:
        """What each row counts for in a cell. The unit of a record's effort is not known."""
        return self.effort if self.noun == "boat day" else np.ones(self.effort.size)

    @property
    def of_trips(self) -> bool:
        return EFFORT_DAYS in self.rows

    def select(self, names: Iterable[str]) -> pd.DataFrame:
        """Some variables, of which those that come from the date are worked out only now."""
        rows = self.rows
        computed = COMPUTED | {"day_of_year": lambda days: day_of_year(days, self.fishing_year)}
        return pd.DataFrame({n: rows[n] if n in rows else computed[n](rows) for n in names})


def with_covariates(
    days: pd.DataFrame, vessels: pd.DataFrame | None, grid: pd.DataFrame | None
) -> pd.DataFrame:
    """Rows with their vessel's gear and their cell's covariates."""
    if grid is not None:
        days = days.merge(grid.drop(columns=["latitude", "longitude", "region"]), "left", "cell")
    if vessels is not None:
        days = days.merge(vessels.drop(columns="imputed"), "left", ["vessel", "year"])
    return days.reset_index(drop=True)


def from_logbook(
    catch: pd.DataFrame,
    vessels: pd.DataFrame | None,
    grid: pd.DataFrame | None,
    periods: pd.DataFrame,
    everywhere: bool = False,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Fishing:
    """The days of `split/catch` in the stock's region, or all that could be split."""
    days = catch[catch["target_kg"].notna() if everywhere else catch["in_region"]]
    days = with_covariates(days, vessels, grid)
    return Fishing(
        rows=days,
        effort=days_of(days).to_numpy(float),
        noun="boat day",
        standard=(*OF_THE_LOGBOOK, *COMPUTED),
        covariates=_covariates(days, "split/catch"),
        spatial=[] if grid is None else _covariates(grid, "ingest/grid"),
        years=range(periods["year"].min(), periods["year"].max() + 1),
        sufficient=set(periods.loc[periods["year_sufficient"], "year"]),
        fishing_year=fishing_year,
    )


def from_records(
    records: pd.DataFrame,
    vessels: pd.DataFrame | None,
    periods: pd.DataFrame | None,
    calendar: Calendar,
) -> Fishing:
    """The rows of `ingest/records` in the study's years. They count by their effort."""
    records = redated(records, "records", calendar)
    last = records["year"].max() if periods is None else periods["year"].max()
    years = range(calendar.first_year, (calendar.assessment_year or last) + 1)
    thin = set() if periods is None else set(periods.loc[~periods["year_sufficient"], "year"])
    rows = with_covariates(records[records["year"].isin(years)], vessels, None)
    if rows.empty:
        raise InputError("inputs.records has no row in the years of the calendar. Check both.")
    return Fishing(
        rows=rows.assign(target_kg=rows["catch_kg"]),
        effort=rows["effort"].to_numpy(),
        noun="record",
        standard=OF_RECORDS,
        covariates=_covariates(rows, "ingest/records"),
        spatial=[],
        years=years,
        sufficient=set(years) - thin,
    )


def from_tables(
    read: Callable[[str], pd.DataFrame | None], calendar: Calendar, everywhere: bool = False
) -> Fishing:
    """From whichever a study has. `read` gives None for a table that it lacks."""
    vessels, periods = read("ingest/vessels"), read("sufficiency/periods")
    if (records := read("ingest/records")) is not None:
        return from_records(records, vessels, periods, calendar)
    return from_logbook(
        read("split/catch"),
        vessels,
        read("ingest/grid"),
        periods,
        everywhere,
        calendar.fishing_year,
    )


def _covariates(frame: pd.DataFrame, table: str) -> list[str]:
    return [name for name in frame if name not in (*TABLES[table].columns, EFFORT_DAYS)]
