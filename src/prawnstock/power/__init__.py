"""Relative fishing power (Plagányi et al. 2022, Appendix 5)."""

import numpy as np
import pandas as pd

from prawnstock.errors import FitError, InputError
from prawnstock.power.design import build_design, variables_of, with_covariates
from prawnstock.power.glm import fit_harvest, fit_search
from prawnstock.power.series import fill_years, fleet_power
from prawnstock.schemas import TABLES, Notes, Tables, stage_tables
from prawnstock.settings import Calendar, PowerSettings
from prawnstock.wording import roughly, year_ranges

__all__ = ["adopt_series", "estimate_fishing_power"]

# The largest step in the published Redleg series is 20% (Plagányi et al. 2022, Table 5.1).
LARGEST_USUAL_STEP = 1.25


def estimate_fishing_power(
    catch: pd.DataFrame,
    vessels: pd.DataFrame | None,
    grid: pd.DataFrame | None,
    periods: pd.DataFrame,
    settings: PowerSettings,
) -> Tables:
    """The `power/` tables, from a delta-lognormal GLM of the region's daily catch."""
    notes = Notes()
    days = with_covariates(catch[catch["in_region"]], vessels, grid)
    covariates = [name for name in days if name not in TABLES["split/catch"].columns]
    variables = variables_of(settings.terms, covariates)
    all_days = len(days)
    days = days.dropna(subset=variables).reset_index(drop=True)
    if days.empty:
        raise FitError(
            "No boat day has every variable of power.terms. Check that the logbook and the "
            "vessels file name the vessels alike."
        )
    harvest, search = (build_design(days, settings.terms, part) for part in ("harvest", "search"))
    searched = np.isfinite(search.matrix).all(axis=1)  # a day of no catch may log no hours
    usable = searched & np.isfinite(harvest.matrix).all(axis=1)
    if left_out := all_days - usable.sum():
        notes.note(
            f"For want of a usable covariate, the GLM leaves out {roughly(left_out, 'boat day')}. "
            "Their catch and effort still count."
        )

    by_year = days.loc[usable, "year"].value_counts()
    sufficient = set(periods.loc[periods["year_sufficient"], "year"])
    estimable = sufficient & set(by_year.index[by_year >= settings.min_usable_days])
    if settings.base_year not in estimable:
        raise FitError(
            f"Fishing power cannot be estimated for power.base_year, {settings.base_year}: it has "
            f"too few usable boat days. These years have enough: "
            f"{year_ranges(estimable) or 'none'}."
        )

    catch_kg, names = days["target_kg"].to_numpy(), days["vessel"].to_numpy()
    parts = {"harvest": fit_harvest(harvest, catch_kg, usable, names)}
    if (searched & (catch_kg == 0)).sum() >= settings.min_zero_days:
        parts["search"] = fit_search(search, catch_kg, searched, names)
    else:
        notes.note("So few days had no catch that search power is taken as constant.")
    estimated = fleet_power(
        parts["harvest"],
        parts.get("search"),
        np.where(usable & days["year"].isin(estimable), days["year"], 0),
        settings.base_year,
        settings.interval_level,
    )
    series = fill_years(
        estimated, range(periods["year"].min(), periods["year"].max() + 1), "estimated"
    )
    _note_series(series, sufficient, "too few boat days have every covariate", notes)
    coefficients = pd.concat([part.table(name) for name, part in parts.items()])
    return stage_tables("power", series=series, coefficients=coefficients, notes=notes.table())


def adopt_series(
    given: pd.DataFrame, periods: pd.DataFrame, calendar: Calendar, settings: PowerSettings
) -> Tables:
    """The `power/` tables, from a series that was estimated elsewhere."""
    notes = Notes()
    values = given.set_index("year")["fishing_power"]
    if settings.base_year not in values.index:
        raise InputError(
            f"inputs.fishing_power has no row for power.base_year, {settings.base_year}."
        )
    series = fill_years(
        (values / values[settings.base_year]).to_frame(),
        range(calendar.first_year, periods["year"].max() + 1),
        "given",
    ).assign(lower=np.nan, upper=np.nan, search=np.nan, harvest=np.nan)
    sufficient = set(periods.loc[periods["year_sufficient"], "year"])
    _note_series(series, sufficient, "the given series has no value", notes)
    return stage_tables("power", series=series, coefficients=None, notes=notes.table())


def _note_series(series: pd.DataFrame, sufficient: set[int], why: str, notes: Notes) -> None:
    jumps = np.abs(np.log(series["fishing_power"]).diff()) > np.log(LARGEST_USUAL_STEP)
    if jumps.any():
        notes.caution(
            f"Fishing power jumps by over {LARGEST_USUAL_STEP - 1:.0%} in "
            f"{year_ranges(series['year'][jumps])}. Check the inputs there for a typing error."
        )
    carried = set(series.loc[series["basis"] == "carried", "year"])
    if expected := carried - sufficient:
        notes.note(f"Fishing power in {year_ranges(expected)} is that of a neighbouring year.")
    if unexpected := carried & sufficient:
        notes.caution(
            f"Fishing power in {year_ranges(unexpected)} is that of a neighbouring year, because "
            f"{why}. If the fleet improved, the stock looks larger than it is."
        )
