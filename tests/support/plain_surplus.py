"""A stock with surplus production and two indices, as plain loops that share no code with ours."""

import math
from dataclasses import replace

import numpy as np

from prawnstock.stocks.biomass_dynamics.bound import BiomassDynamics
from prawnstock.stocks.biomass_dynamics.settings import BiomassDynamicsSettings
from prawnstock.stocks.series import Index, Series

K, R, FIRST_YEAR, YEARS = 20_000.0, 0.5, 1985, 36


def grown(biomass, k, r, shape):
    """With a year's surplus."""
    if shape == 1:
        return biomass - r * biomass * math.log(biomass / k)
    return biomass + r / (shape - 1) * biomass * (1 - (biomass / k) ** (shape - 1))


def history(seed, process_sd=0.1):
    """Fished down, and then let recover. Biomass is at each year's start, and after the last."""
    rng = np.random.default_rng(seed)
    biomass, catches = [K * math.exp(rng.normal(0, process_sd))], []
    for share in np.interp(range(YEARS), [0, 15, 24, YEARS - 1], [0.02, 0.42, 0.12, 0.22]):
        catches.append(share * biomass[-1])
        left = grown(biomass[-1], K, R, 2) - catches[-1]
        biomass.append(left * math.exp(rng.normal(0, process_sd)))
    return np.array(biomass), np.array(catches), rng


def simulated(seed, process_sd=0.1, with_effort=False):
    """The data, and the true B/BMSY at the end of the last year.

    A catch rate covers the first 26 years. A survey in the third quarter covers the last 20.
    """
    biomass, catches, rng = history(seed, process_sd)
    years, early, late = FIRST_YEAR + np.arange(YEARS), np.arange(26), np.arange(16, YEARS)
    rates = [1e-4 * biomass[t] * math.exp(rng.normal(0, 0.2)) for t in early]
    surveys = [
        0.3 * (0.375 * biomass[t] + 0.625 * biomass[t + 1]) * math.exp(rng.normal(0, 0.15))
        for t in late
    ]
    indices = (
        Index("catch rate", years[early], 0 * early, np.array(rates), 0.0 * early, 4),
        Index("survey", years[late], 0 * late + 3, np.array(surveys), 0.0 * late + 0.01, 4),
    )
    unknown = np.full((YEARS, 1), np.nan)
    series = Series(
        years, catches[:, None], {"fleet": unknown}, unknown, unknown > 0, indices=indices
    )
    if with_effort:
        days = (catches / (1e-4 * biomass[:-1]) * rng.lognormal(0, 0.2, YEARS))[:, None]
        series = replace(series, effort={"fleet": days}, boat_days=days, used=days > 0)
    return series, biomass[YEARS] / (K / 2)


def model(series, method="laplace", **settings):
    return BiomassDynamics(series, BiomassDynamicsSettings(method=method, **settings))
