"""Catch and effort by region and week, from a logbook or from `inputs.regional_catch`."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.schemas.names import WHOLE_REGION
from prawnstock.engine.settings.common import Calendar, ConfidentialitySettings, Species
from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import counted, listed, quoted, year_ranges
from prawnstock.errors import InputError, SettingsError
from prawnstock.inputs.effort import cell_sizes, with_days
from prawnstock.inputs.redating import redated
from prawnstock.numerics.units import KG_PER_T
from prawnstock.review.regional.settings import RegionalSettings
from prawnstock.stocks.series import coverage_of
from prawnstock.stocks.size_structured import WEEKS, Read

FEWEST_YEARS = 8


@dataclass(frozen=True)
class Catches:
    regions: list[str]
    years: np.ndarray
    fleets: list[str]
    """The first seeks the species."""
    catch_t: np.ndarray
    """(region, year, week)."""
    effort: np.ndarray
    """(fleet, region, year, week), in standard boat days."""
    power: np.ndarray
    """Standard days for each boat day, by year."""
    withheld: np.ndarray
    """By year. If one region's figure were withheld alone, the total would give it away."""
    fishing_year: FishingYear = CALENDAR_YEAR

    def by_region(self, values: dict[str, float], key: str, default: float | None) -> np.ndarray:
        """A setting in the regions' order. Without a default, it must name them all or none."""
        if unknown := sorted(set(values) - set(self.regions)):
            raise SettingsError(
                f"regional.{key}: there is no region {quoted(unknown[0])}. The regions are "
                f"{listed(self.regions)}."
            )
        if values and default is None and (lacking := sorted(set(self.regions) - set(values))):
            raise SettingsError(f"regional.{key} lacks {listed(lacking)}.")
        return np.array([values.get(name, default or 1.0) for name in self.regions], float)


def from_totals(
    table: pd.DataFrame,
    calendar: Calendar,
    settings: RegionalSettings,
    secret: ConfidentialitySettings,
    notes: Notes,
) -> Catches:
    """From `ingest/regional_catch`."""
    table = redated(table, "regional_catch", calendar)
    last = calendar.assessment_year or table["year"].max()
    years = np.arange(settings.first_year or calendar.first_year, last + 1)
    if outside := set(table["year"]) - set(years):
        notes.note(f"The catch of {year_ranges(outside)} lies outside the model's years.")
    table = table[table["year"].isin(years)]
    for region, own in table.groupby("region"):
        if lacking := set(years) - set(own["year"]):
            raise InputError(
                f"inputs.regional_catch has no row for {region} in {year_ranges(lacking)}. If "
                "nobody fished there, give one week with 0 catch and 0 days."
            )
    ends = table.groupby("year")["week"].max()
    if len(ends) > 1 and ends.iloc[-1] < ends.iloc[:-1].min():
        notes.note(
            f"The rows of {last} end earlier than any other year's. If that year is not over, its "
            "depletion is too mild: set calendar.assessment_year to the year before."
        )
    if absent := table["region"].nunique() * years.size * WEEKS - len(table):
        notes.note(f"Taken as unfished, for want of a row: {counted(absent, 'week')} of a region.")
    if len(lost := table[(table["catch_kg"] > 0) & (table["boat_days"] == 0)]):
        row = lost.iloc[0]
        raise InputError(
            f"inputs.regional_catch: {row['region']} has a catch and no effort in week "
            f"{row['week']} of {row['year']}. The model is driven by effort, so give it."
        )
    days = table.groupby(["year", "region"])["boat_days"].sum()
    small = days[(days > 0) & (days < secret.min_boat_days)].index.get_level_values("year")
    if secret.min_vessels > 1:  # these totals do not count vessels
        small = years
    rows = table.assign(fleet="fleet", effort=table["boat_days"])
    return _gathered(
        rows, years, ["fleet"], np.ones(years.size), np.isin(years, small), calendar.fishing_year
    )


def from_logbook(
    read: Read,
    species: Species,
    settings: RegionalSettings,
    secret: ConfidentialitySettings,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Catches:
    """With a species split, each fishing strategy is a fleet."""
    catch, series, strategies = map(read, ("split/catch", "power/series", "split/strategies"))
    assert catch is not None and series is not None
    power = series.set_index("year")["fishing_power"].sort_index().loc[settings.first_year :]
    years, names = power.index.to_numpy(), {"target": species.target, "other": species.other}
    role = "other" if settings.species == species.other else "target"
    fleet = names[role] if strategies is None else strategies["strategy"].map(names)
    days = with_days(catch).assign(
        fleet=fleet, week=fishing_year.week_of(catch["date"]), region=WHOLE_REGION.upper()
    )
    days = days[days["in_region"] & days["year"].isin(years)]
    if settings.by:
        days["region"] = days["cell"].map(read("ingest/grid").set_index("cell")[settings.by])  # type: ignore[union-attr]
    if (unsplit := days[f"{role}_kg"].isna()).any():
        raise InputError(
            f"The species split gives no share for some fishing of "
            f"{year_ranges(days.loc[unsplit, 'year'])}, which the regional model would lose. "
            "Check that those days have a position in the grid."
        )
    if (lost := days["region"].isna()).any():
        raise InputError(
            f"The grid gives no {settings.by or 'cell'} for some fishing of "
            f"{year_ranges(days.loc[lost, 'year'])}, which the regional model would lose. "
            "Complete the grid."
        )
    withheld = np.zeros(years.size, bool)
    # The rest of the report leaves a small period out of its year's total.
    for keys in (["region"], ["region", "fleet"], ["period"]):
        small = secret.withholds(*cell_sizes(days, ["year", *keys]))
        withheld |= np.isin(years, days.loc[small, "year"].unique())
    raised = days["year"].map(pd.Series(1 / coverage_of(read("ingest/coverage"), years), years))
    rows = days.assign(
        catch_kg=days[f"{role}_kg"] * raised,
        effort=days["boat_days"] * days["year"].map(power) * raised,
    )
    fleets = sorted(days["fleet"].unique(), key=lambda name: name != names[role])
    return _gathered(rows, years, fleets, power.to_numpy(), withheld, fishing_year)


def _gathered(
    rows: pd.DataFrame,
    years: np.ndarray,
    fleets: list[str],
    power: np.ndarray,
    withheld: np.ndarray,
    fishing_year: FishingYear,
) -> Catches:
    if (fished := rows.loc[rows["catch_kg"] > 0, "year"].nunique()) < FEWEST_YEARS:
        raise InputError(
            f"The regional model needs a catch in {FEWEST_YEARS} years or more, and has {fished}."
        )
    regions = sorted(rows["region"].unique())
    cell = (
        pd.Index(regions).get_indexer(rows["region"]),
        rows["year"].to_numpy(int) - years[0],
        rows["week"].to_numpy(int) - 1,
    )
    catch_t = np.zeros((len(regions), years.size, WEEKS))
    effort = np.zeros((len(fleets), *catch_t.shape))
    np.add.at(catch_t, cell, rows["catch_kg"].to_numpy(float) / KG_PER_T)
    fleet = pd.Index(fleets).get_indexer(rows["fleet"])
    np.add.at(effort, (fleet, *cell), rows["effort"].to_numpy(float))
    if len(empty := np.flatnonzero(~catch_t.any(axis=(1, 2)))):
        raise InputError(
            f"The region {regions[empty[0]]} has no catch in the regional model's years. Join it "
            "to another."
        )
    return Catches(regions, years, fleets, catch_t, effort, power, withheld, fishing_year)
