"""Catch and effort by fishing strategy: weekly for the two species, and annual for bycatch."""

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.schemas.names import WHOLE_REGION
from prawnstock.engine.settings.common import Species
from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.engine.wording import counted, roughly
from prawnstock.errors import InputError
from prawnstock.inputs.effort import days_of, with_days
from prawnstock.numerics.units import KG_PER_T, WEEKS_PER_YEAR
from prawnstock.stocks.biomass_dynamics.settings import BiomassDynamicsSettings


def tally_catch(
    catch: pd.DataFrame,
    strategies: pd.DataFrame,
    power: pd.DataFrame,
    species: Species,
    grid: pd.DataFrame | None = None,
    bycatch: BiomassDynamicsSettings | None = None,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Tables:
    """The `tally/` tables, from `split/catch`, `split/strategies` and `power/series`."""
    names, notes = {"target": species.target, "other": species.other}, Notes()
    days = with_days(catch).assign(
        strategy=strategies["strategy"], week=fishing_year.week_of(catch["date"])
    )
    days, fishing_power = days[days["in_region"]], power.set_index("year")["fishing_power"]
    every = pd.MultiIndex.from_product(
        [power["year"], range(1, WEEKS_PER_YEAR + 1)], names=["year", "week"]
    )
    weeks = pd.concat(
        days.assign(
            catch_t=days[f"{role}_kg"] / KG_PER_T,
            boat_days=days["boat_days"] * (days["strategy"] == role),
        )
        .groupby(["year", "week"])[["catch_t", "boat_days"]]
        .sum()
        .reindex(every, fill_value=0)
        .reset_index()
        .assign(species=name)
        for role, name in names.items()
    )
    frames = {"weeks": weeks}
    if bycatch:
        days = days.assign(
            area=_areas(days, grid, bycatch.area), strategy=days["strategy"].map(names)
        )
        frames["stocks"] = pd.concat(
            _stocks(days, name, power["year"], list(names.values()), notes)
            for name in bycatch.species
        )
    frames = {
        name: f.assign(fishing_power=f["year"].map(fishing_power)) for name, f in frames.items()
    }
    return whole_stage("tally", **frames, notes=notes.table())


def _areas(days: pd.DataFrame, grid: pd.DataFrame | None, column: str | None) -> pd.Series | str:
    if column is None or grid is None:
        return WHOLE_REGION
    areas = days["cell"].map(grid.set_index("cell")[column])
    if len(lost := days[areas.isna()]):
        raise InputError(
            f"The grid's column {column} is blank in "
            f"{counted(lost['cell'].nunique(dropna=False), 'cell')} "
            "that the fleet fished. Their bycatch would be lost."
        )
    return areas


def _stocks(
    days: pd.DataFrame, name: str, years: pd.Series, strategies: list[str], notes: Notes
) -> pd.DataFrame:
    keys = ["area", "year", "strategy"]
    kg, effort = days[f"{name}_kg"], days_of(days)
    totals = days[keys].assign(catch_t=kg, boat_days=effort, recorded_days=effort * kg.notna())
    totals = totals.groupby(keys).sum()
    if blank := (totals["boat_days"] - totals["recorded_days"]).sum():
        notes.caution(
            f"The logbook leaves the catch of {name.replace('_', ' ')} prawns blank for "
            f"{roughly(blank, 'boat day')}, which add nothing to its total and are left out of "
            "its CPUE. If none was caught, write 0."
        )
    every = pd.MultiIndex.from_product(
        [np.unique(totals.index.get_level_values(0)), years, strategies], names=keys
    )
    totals = totals.reindex(every, fill_value=0).reset_index()
    return totals.assign(species=name, catch_t=totals["catch_t"] / KG_PER_T)
