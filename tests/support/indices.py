"""A `cpue/index` with a known truth, from the plain model."""

import numpy as np
import pandas as pd

from prawnstock.stocks.production.subject import ProductionSubject
from support import plain_model
from support.examples import AS_PUBLISHED, example

YEARS = np.arange(1980, 2022)
LETTERS = [0.64, 0.80, 0.66, 0.78, 0.58, 0.97]


def plain_stock(k, sigma_r=plain_model.SIGMA_R):
    """With the biology of `simulated_subject`."""
    return plain_model.PlainStock(k, plain_model.RESILIENT, sigma_r)


def simulated_subject(
    changes=None,
    seed=0,
    sigma=0.1,
    catchability=1.0,
    unreported=0.0,
    hyperstability=1.0,
    spread=0.8,
    as_logbook=False,
):
    """Fishing swings between light and heavy, so that the data say much of the stock's scale.

    The model is not told of `catchability`, a factor, or of `unreported`, a further fished
    proportion. Each is by year, or by year and quarter. `as_logbook`, the catch shares the error of
    the CPUE, and is not an exact share of the stock.
    """
    rng, stock, rows = np.random.default_rng(seed), plain_stock(5000), []
    factor, hidden = (
        np.broadcast_to(np.reshape(v, (-1, 1)) if np.ndim(v) < 2 else v, (42, 4))
        for v in (catchability, unreported)
    )
    for i, year in enumerate(YEARS):
        availability = plain_model.availability(year, *LETTERS)
        deviation = rng.normal((0.8**2 - spread**2) / 2, spread) if i else None
        f = rng.uniform(0.02, 0.4, 4)
        errors = rng.lognormal(0, sigma, 4)
        f *= errors if as_logbook else 1
        _, available, _ = stock.year(availability, deviation, f=f + hidden[i])
        for s in range(4):
            cpue = 2.4e-4 * factor[i, s] * available[s] ** hyperstability * errors[s]
            rows.append((year, s + 1, f[s] * available[s], 100.0, 1.0, cpue, availability[s] > 0))
    index = pd.DataFrame(
        rows,
        columns=[
            "year",
            "period",
            "catch_t",
            "boat_days",
            "fishing_power",
            "standardised",
            "cpue_used",
        ],
    )
    usual = (
        AS_PUBLISHED | plain_model.RESILIENT.settings() | {"assessment.recruitment.sigma": spread}
    )
    fishery = example("jbg_redleg", usual | (changes or {}))
    periods = index[["year", "period", "boat_days"]].assign(year_sufficient=True)
    return ProductionSubject(index, periods, fishery.biology, fishery.assessment)
