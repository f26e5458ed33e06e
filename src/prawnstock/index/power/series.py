"""From fitted efficiency terms to a series relative to the base year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import expit

from prawnstock.engine.wording import year_ranges
from prawnstock.errors import FitError
from prawnstock.index.power.formulas import names_in
from prawnstock.index.power.glm import Part
from prawnstock.index.power.model import CatchModel
from prawnstock.numerics.normal import z_of
from prawnstock.numerics.regression.uncertainty import averaging


@dataclass(frozen=True)
class FleetPower:
    """A series by year, and the covariance of its logs."""

    table: pd.DataFrame
    covariance: np.ndarray


def power_of(model: CatchModel, base_year: int, level: float, of_trips: bool = False) -> FleetPower:
    """The model's series, for the years with enough fishing."""
    if base_year not in model.years:
        raise FitError(
            f"Fishing power cannot be estimated for power.base_year, {base_year}: it has too few "
            f"usable boat days. These years have enough: {year_ranges(model.years) or 'none'}."
        )
    years = np.where(model.year_groups >= 0, model.days["year"], 0)
    lengths = model.effort if of_trips and length_terms(model) else 1.0
    return _fleet_power(model.harvest, model.search, years, model.effort, base_year, level, lengths)


def length_terms(model: CatchModel) -> list[str]:
    """The efficiency terms that stand for the length of a trip, if no effort term does.

    Their effect is on a trip's catch, and fishing power is that of a day.
    """
    terms = [block.term for block in model.harvest.design.blocks[1:]]
    if any(term.role == "effort" for term in terms):
        return []
    return [
        term.label
        for term in terms
        if term.role == "efficiency" and {"days", "hours"} & set(names_in(term.formula))
    ]


def fleet_power(
    harvest: Part, search: Part | None, years: np.ndarray, base_year: int, level: float
) -> pd.DataFrame:
    """The series of some fitted parts. Rows whose year is 0 are not counted."""
    return _fleet_power(harvest, search, years, np.ones(years.size), base_year, level).table


def _fleet_power(
    harvest: Part,
    search: Part | None,
    years: np.ndarray,
    effort: np.ndarray,
    base_year: int,
    level: float,
    lengths: np.ndarray | float = 1.0,
) -> FleetPower:
    """Each year's mean expected catch a day, had all its days met the same abundance.

    A day's power is its chance of a catch, at the mean abundance of the search model, times
    exp(its harvest efficiency terms).
    """
    index = pd.Index(np.unique(years[years > 0]))
    groups, base = index.get_indexer(years), index.get_loc(base_year)
    log_catch = harvest.design.columns @ (harvest.coefficients * harvest.design.efficiency)
    harvest_power = np.exp(log_catch - log_catch[groups >= 0].mean()) / lengths
    chance = np.ones(years.size)
    if search is not None:
        z, gear = search.design.columns, search.design.efficiency
        typical = search.rows @ z / search.rows.sum() * ~gear
        logit = z @ (search.coefficients * gear) + typical @ search.coefficients
        chance = expit(logit + search.certainty(z, gear))

    # The slopes of each year's log power by each part's coefficients.
    shares = averaging(groups, effort * chance * harvest_power, len(index))
    slopes = [((shares @ harvest.design.columns).toarray() * harvest.design.efficiency, harvest)]
    if search is not None:
        shares = shares @ sparse.diags_array(1 - chance)
        slopes.append(
            ((shares @ z).toarray() * gear + np.outer(shares.sum(axis=1), typical), search)
        )
    covariance = sum((s - s[base]) @ part.covariance @ (s - s[base]).T for s, part in slopes)

    def relative(values: np.ndarray) -> np.ndarray:
        means = averaging(groups, effort, len(index)) @ values
        return means / means[base]

    series = relative(chance * harvest_power)
    factor = np.exp(z_of(level) * np.sqrt(np.diag(covariance).clip(min=0)))
    table = {
        "fishing_power": series,
        "lower": series / factor,
        "upper": series * factor,
        "search": relative(chance),
        "harvest": relative(harvest_power),
    }
    return FleetPower(pd.DataFrame(table, index), np.asarray(covariance))


def fill_years(series: pd.DataFrame, years: range, basis: str) -> pd.DataFrame:
    """A year without a value keeps the previous year's; years before the first take the first's."""
    labels = np.where(np.isin(years, series.index), basis, "carried")
    nearest = series.sort_index().reindex(years, method="ffill")
    nearest.loc[nearest.index < series.index.min()] = series.loc[series.index.min()].to_numpy()
    return nearest.assign(basis=labels).reset_index(names="year")
