"""Catch, effort and CPUE by year and period, from either kind of input."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import TABLES
from prawnstock.engine.wording import counted
from prawnstock.errors import InputError
from prawnstock.numerics.units import KG_PER_T


@dataclass(frozen=True)
class Series:
    """Arrays of (year, period). Catch and effort are those of the whole fleet."""

    years: np.ndarray
    catch_t: np.ndarray
    effort: dict[str, np.ndarray]
    """By fleet, in standard boat days; NaN where it is not known."""
    boat_days: np.ndarray
    used: np.ndarray
    """Where the data rules let an observation be fitted."""
    sufficient: bool = True
    """Whether the last year may be assessed."""
    thin_years: tuple[int, ...] = ()
    """Those with too few boat days to be assessed."""

    @property
    def total_effort(self) -> np.ndarray:
        return np.sum(list(self.effort.values()), axis=0)

    @property
    def cpue(self) -> np.ndarray:
        return self.catch_t / np.where(self.total_effort > 0, self.total_effort, np.nan)

    @property
    def annual_cpue_kg(self) -> pd.Series:
        """NaN in a year with no period that the data rules let in."""
        effort = self.total_effort.sum(axis=1) * self.used.any(axis=1)
        return pd.Series(
            KG_PER_T * self.catch_t.sum(axis=1) / np.where(effort > 0, effort, np.nan), self.years
        )

    def until(self, year: int) -> "Series":
        known = (self.years <= year)[:, None]
        effort = {fleet: np.where(known, days, 0.0) for fleet, days in self.effort.items()}
        return replace(self, catch_t=self.catch_t * known, effort=effort, used=self.used & known)


def series_from(read: Callable[[str], pd.DataFrame | None], calendar: Calendar) -> Series:
    """`read` gives None for a table that the study lacks."""
    if (fleets := read("ingest/fleets")) is not None:
        return from_fleets(fleets, calendar)
    return from_index(read("cpue/index"), read("sufficiency/periods"), read("ingest/coverage"))


def coverage_of(coverage: pd.DataFrame | None, years: np.ndarray) -> np.ndarray:
    """The share of each year's fishing that was logged."""
    given = pd.Series(dtype=float) if coverage is None else coverage.set_index("year")["coverage"]
    return given.reindex(years, fill_value=1.0).to_numpy()


def from_index(
    index: pd.DataFrame, periods: pd.DataFrame, coverage: pd.DataFrame | None = None
) -> Series:
    """From `cpue/index`, raised to the whole fleet where only part of it kept logbooks."""
    index, years = index.sort_values(["year", "period"]), np.unique(index["year"])
    raised = 1 / coverage_of(coverage, years)[:, None]
    catch_t, days, power, used = (
        index[c].to_numpy().reshape(years.size, -1)
        for c in ("catch_t", "boat_days", "fishing_power", "cpue_used")
    )
    sufficient = bool(periods.loc[periods["year"] == years[-1], "year_sufficient"].any())
    thin = tuple(np.unique(periods.loc[~periods["year_sufficient"], "year"]))
    effort = {"fleet": days * power * raised}
    return Series(years, catch_t * raised, effort, days * raised, used, sufficient, thin)


def from_fleets(fleets: pd.DataFrame, calendar: Calendar) -> Series:
    """From `ingest/fleets`, whose effort is taken as standardised already."""
    years = np.arange(calendar.first_year, (calendar.assessment_year or fleets["year"].max()) + 1)
    every = pd.MultiIndex.from_product([years, range(1, calendar.periods_per_year + 1)])
    table = fleets.set_index(["year", "period"]).reindex(every)
    names = [name for name in fleets if name not in TABLES["ingest/fleets"].columns]
    if years.size < 2:
        raise InputError("inputs.fleets needs two years or more, from calendar.first_year on.")
    if len(lacking := table.index[table.isna().any(axis=1) | (table[names] < 0).any(axis=1)]):
        (year, period), others = lacking[0], len(lacking) - 1
        more = f", and for {counted(others, 'later period')}" if others else ""
        raise InputError(
            f"inputs.fleets lacks a catch or an effort of 0 or more for period {period} of {year}"
            f"{more}. Give every period from calendar.first_year on, with 0 where nobody fished."
        )
    effort = {name: table[name].to_numpy().reshape(years.size, -1) for name in names}
    total = np.sum(list(effort.values()), axis=0)
    return Series(
        years,
        table["catch_kg"].to_numpy().reshape(years.size, -1) / KG_PER_T,
        effort,
        total,
        total > 0,
    )
