"""From fitted efficiency terms to a series relative to the base year."""

from statistics import NormalDist

import numpy as np
import pandas as pd
from scipy.special import expit

from prawnstock.power.glm import Part


def fleet_power(
    harvest: Part, search: Part | None, years: np.ndarray, base_year: int, level: float
) -> pd.DataFrame:
    """Each year's mean expected catch a day, had all its days met the same abundance.

    A day's power is its chance of a catch, at the mean abundance of the search model, times
    exp(its harvest efficiency terms). Rows whose year is 0 are not counted.
    """
    counted = years > 0
    years = years[counted]
    x = harvest.design.matrix[counted] * harvest.design.efficiency
    log_catch = x @ harvest.coefficients
    harvest_power = np.exp(log_catch - log_catch.mean())
    chance = np.ones(len(years))
    slopes = [(x, harvest.covariance)]  # of each day's log power by each part's coefficients
    if search is not None:
        typical = search.design.matrix[search.rows].mean(axis=0)
        z = np.where(search.design.efficiency, search.design.matrix[counted], typical)
        chance = expit(z @ search.coefficients)
        slopes.append((z * (1 - chance)[:, None], search.covariance))
    power = chance * harvest_power

    def relative(values: np.ndarray) -> pd.Series:
        means = pd.Series(values).groupby(years).mean()
        return means / means[base_year]

    series = relative(power)
    variance = np.zeros(len(series))
    totals = pd.Series(power).groupby(years).sum()
    for slope, covariance in slopes:
        by_year = pd.DataFrame(slope * power[:, None]).groupby(years).sum().div(totals, axis=0)
        gradient = (by_year - by_year.loc[base_year]).to_numpy()
        variance += ((gradient @ covariance) * gradient).sum(axis=1)
    factor = np.exp(NormalDist().inv_cdf((1 + level) / 2) * np.sqrt(variance.clip(min=0)))
    table = {
        "fishing_power": series,
        "lower": series / factor,
        "upper": series * factor,
        "search": relative(chance),
        "harvest": relative(harvest_power),
    }
    return pd.DataFrame(table)


def fill_years(series: pd.DataFrame, years: range, basis: str) -> pd.DataFrame:
    """A year without a value keeps the previous year's; years before the first take the first's."""
    labels = np.where(np.isin(years, series.index), basis, "carried")
    nearest = series.sort_index().reindex(years, method="ffill")
    nearest.loc[nearest.index < series.index.min()] = series.loc[series.index.min()].to_numpy()
    return nearest.assign(basis=labels).reset_index(names="year")
