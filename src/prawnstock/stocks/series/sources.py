"""The one form of the data, from whichever inputs a study has."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import TABLES, Notes
from prawnstock.engine.wording import counted, period_name, quoted, year_ranges
from prawnstock.errors import InputError
from prawnstock.inputs.redating import by_fishing_year, redated
from prawnstock.numerics.units import KG_PER_T
from prawnstock.stocks.series.form import Index, Series

# Its q takes one observation, and its error another.
FEWEST_OBSERVATIONS = 3
LARGEST_USUAL_CV = 1.5


def series_from(
    read: Callable[[str], pd.DataFrame | None], calendar: Calendar, notes: Notes | None = None
) -> Series:
    """`read` gives None for a table that the study lacks. `notes` is told what is left out."""
    abundance = by_fishing_year(read, calendar)("ingest/abundance")
    if (fleets := read("ingest/fleets")) is not None:
        series = from_fleets(fleets, calendar)
    elif (index := read("cpue/index")) is not None:
        series = from_index(index, read("sufficiency/periods"), read("ingest/coverage"))
    elif (stock := read("ingest/stock")) is not None:
        series = from_catch(stock, calendar, "stock")
        if (
            abundance is not None
            and stock["cpue"].notna().any()
            and "cpue" in {*abundance["series"]}
        ):
            raise InputError(
                'inputs.abundance has an index called "cpue", as inputs.stock has. Rename it.'
            )
        own = stock.rename(columns={"cpue": "value"}).assign(series="cpue")
        abundance = pd.concat([own, abundance]).reindex(
            columns=[*TABLES["ingest/abundance"].columns]
        )
    elif (catch := read("ingest/catch")) is not None:
        series = from_catch(redated(catch, "catch", calendar), calendar, "catch")
    else:
        series = from_catch(read("ingest/annual_catch"), calendar, "annual_catch")
    if abundance is None:
        return series
    return replace(series, indices=indices_of(abundance, series.years, calendar, notes or Notes()))


def _years_of(table: pd.DataFrame, calendar: Calendar, name: str) -> np.ndarray:
    years = np.arange(calendar.first_year, (calendar.assessment_year or table["year"].max()) + 1)
    if years.size < 2:
        raise InputError(f"inputs.{name} needs two years or more, from calendar.first_year on.")
    return years


def from_catch(catch: pd.DataFrame, calendar: Calendar, name: str) -> Series:
    """From the input of that name, which has the catch by year, or by year and period."""
    years = _years_of(catch.dropna(subset="catch_t"), calendar, name)
    periods = calendar.periods_per_year if "period" in catch else 1
    catch = catch if "period" in catch else catch.assign(period=1)
    catch_t = catch.pivot(index="year", columns="period", values="catch_t")
    catch_t = catch_t.reindex(index=years, columns=range(1, periods + 1))
    if len(lacking := years[catch_t.isna().any(axis=1)]):
        part = f"a {period_name(periods)} of " * (periods > 1)
        raise InputError(
            f"inputs.{name} lacks {part}{year_ranges(lacking)}. Give every catch from "
            "calendar.first_year on, with 0 where there was none."
        )
    return Series.of_catch(years, catch_t.to_numpy())


def indices_of(
    abundance: pd.DataFrame, years: np.ndarray, calendar: Calendar, notes: Notes
) -> tuple[Index, ...]:
    """Each series of `ingest/abundance`, as far as it can be fitted in these years."""
    found = []
    for name, rows in abundance.dropna(subset="value").groupby("series"):
        index = f"The index {quoted(name)}"
        if len(early := rows["year"][rows["year"] < years[0]]):
            notes.note(f"{index} is not fitted in {year_ranges(early)}, before the first year.")
        if len(late := rows["year"][rows["year"] > years[-1]]):
            (notes.note if calendar.assessment_year else notes.caution)(
                f"{index} is not fitted in {year_ranges(late)}, after the assessment year."
            )
        rows = rows[rows["year"].between(years[0], years[-1])]
        if len(zero := rows["year"][rows["value"] == 0]):
            notes.caution(
                f"{index} is 0 in {year_ranges(zero)}, which cannot be fitted. So the model does "
                "not see how low it fell."
            )
        rows = rows[rows["value"] > 0].fillna({"period": 0, "cv": 0})
        if len(rows) < FEWEST_OBSERVATIONS:
            notes.caution(
                f"{index} has only {counted(len(rows), 'usable value')} in {year_ranges(years)}, "
                f"and is left out. It needs {FEWEST_OBSERVATIONS}."
            )
            continue
        if rows["cv"].median() > LARGEST_USUAL_CV:
            notes.caution(
                f"{index} has CVs of over {LARGEST_USUAL_CV:.0%}, so it carries little weight. If "
                "they are percentages, divide them by 100."
            )
        rows = rows.sort_values(["year", "period"])
        year, period = (rows[column].to_numpy(int) for column in ("year", "period"))
        value, cv = (rows[column].to_numpy(float) for column in ("value", "cv"))
        variance = np.log1p(cv**2)
        found.append(Index(str(name), year, period, value, variance, calendar.periods_per_year))
    return tuple(found)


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
    return Series(
        years, catch_t * raised, effort, days * raised, used, sufficient, thin, (), power[-1, -1]
    )


def from_fleets(fleets: pd.DataFrame, calendar: Calendar) -> Series:
    """From `ingest/fleets`, whose effort is taken as standardised already."""
    fleets = redated(fleets, "fleets", calendar)
    years = _years_of(fleets, calendar, "fleets")
    every = pd.MultiIndex.from_product([years, range(1, calendar.periods_per_year + 1)])
    table = fleets.set_index(["year", "period"]).reindex(every)
    names = [name for name in fleets if name not in TABLES["ingest/fleets"].columns]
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
