"""A stock with two overlapping indices and a known status, from the plain quarterly model."""

import copy
from functools import cache

import numpy as np
from scipy.optimize import minimize_scalar

from prawnstock.stocks.production.bound import Production
from prawnstock.stocks.production.data import Data
from prawnstock.stocks.series import Index, Series
from support.examples import example
from support.plain_model import REDLEG, PlainStock

YEARS = np.arange(1991, 2021)
K, Q, SIGMA_R, CPUE_SIGMA = 5000, 2.4e-4, 0.4, 0.3
AVAILABILITY, SHARES = np.array([0.5, 0.8, 1, 0.6]), np.full(4, 0.25)
# Of the stock in a quarter. The plain model would let a lucky quarter take more than there is.
MOST_TAKEN = 0.85
# Effort rises to that of MSY, and then eases. After years far above it the fit often fails, as
# docs/methods.md says.
EFFORT_OVER_MSY = np.interp(YEARS, [1991, 2008, 2012, 2020], [0.1, 1.0, 1.0, 0.6])
# Each index's years, quarter (0 for the whole year), q, sampling CV and further error.
SURVEYS = {
    "annual": (range(1991, 2019), 0, 3e-3, 0.0, 0.2),
    "recruits": (range(2003, 2021), 1, 5.0, 0.15, 0.15),
}


def steady(f, stock=None, shares=SHARES, availability=AVAILABILITY):
    """The spawning biomass and the catch that this annual F leads to."""
    stock = copy.deepcopy(stock) or PlainStock(K)
    for _ in range(300):
        spawning_t, _, caught = stock.year(availability, f=f * np.array(shares))
    return spawning_t, sum(caught)


def largest_yield(*how):
    """MSY, BMSY and FMSY."""
    f = minimize_scalar(lambda f: -steady(f, *how)[1], bounds=(0, 1.8), options={"xatol": 1e-7}).x
    return *steady(f, *how)[::-1], f


true_points = cache(largest_yield)


def simulated(seed):
    """A series, and the true B/BMSY of its last year."""
    rng, stock = np.random.default_rng(seed), PlainStock(K, REDLEG, SIGMA_R)
    _, b_msy, f_msy = true_points()
    effort, catch_t, biomass_t = np.outer(EFFORT_OVER_MSY * f_msy / Q, SHARES), [], {}
    for year, days in zip(YEARS, effort, strict=True):
        deviation = rng.normal(0, SIGMA_R) if year > YEARS[0] else None
        f = np.minimum(Q * days * rng.lognormal(0, CPUE_SIGMA, 4), MOST_TAKEN / AVAILABILITY)
        spawning_t, available, caught = stock.year(AVAILABILITY, deviation, f=f)
        catch_t.append(caught)
        biomass_t[year] = available / AVAILABILITY
    indices = []
    for name, (years, quarter, q, cv, sd) in SURVEYS.items():
        seen = np.array(
            [biomass_t[y][quarter - 1] if quarter else biomass_t[y].mean() for y in years]
        )
        variance = np.full(len(years), np.log(1 + cv**2))
        value = q * seen * rng.lognormal(0, np.sqrt(variance + sd**2))
        indices.append(
            Index(name, np.array(years), np.full(len(years), quarter), value, variance, 4)
        )
    series = Series(
        YEARS, np.array(catch_t), {"fleet": effort}, effort, effort > 0, indices=tuple(indices)
    )
    return series, spawning_t / b_msy


def model(series, changes=None):
    """The production model of such a series, by `random_effects`."""
    availability = [{"from_year": 1980, "values": AVAILABILITY.tolist()}]
    own = REDLEG.settings() | {"assessment.availability": availability, "sensitivities": None}
    fishery = example("jbg_redleg", own | (changes or {}))
    return Production(Data.of(series), fishery.biology, fishery.assessment)
