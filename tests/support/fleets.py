"""Logbooks with a known truth, written without the package's simulator."""

import numpy as np
import pandas as pd

from prawnstock.index.power.estimate import power_of_fishing
from prawnstock.index.power.fishing import from_logbook
from prawnstock.index.power.indices import compare_indices
from prawnstock.index.power.settings import IndicesSettings, PowerSettings

YEARS = np.arange(2000, 2010)
STOCK = 0.92 ** (YEARS - 2000)
GRID = pd.DataFrame(
    {
        "cell": range(20),
        "latitude": -13.05,
        "longitude": 128.05 + np.arange(20) / 10,
        "region": "A",
        "depth": 20.0 + 3 * np.arange(20),
        "zone": pd.array(["west"] * 10 + ["east"] * 10, "str"),
    }
)


def tweedie_draws(mean, power, scale, rng):
    """A Poisson number of gamma lumps."""
    lumps = rng.poisson(mean ** (2 - power) / (scale * (2 - power)))
    return rng.gamma(lumps * (2 - power) / (power - 1), scale * (power - 1) * mean ** (power - 1))


def improving_fleet(seed=0, per_year=500, skill_sd=0.1):
    """The stock falls by 8% a year. Nets grow, sonar spreads, and boats move to the best depth."""
    rng = np.random.default_rng(seed)
    age, vessel = np.repeat(np.arange(10), per_year), rng.integers(40, size=10 * per_year)
    n = age.size
    cell = np.clip(rng.normal(5 + 0.8 * age, 5), 0, 19).astype(int)
    days = GRID.iloc[cell].drop(columns=["depth", "zone"]).reset_index(drop=True)
    days = days.assign(
        vessel=pd.array(vessel.astype(str), "str"),
        year=2000 + age,
        date=pd.to_datetime((2000 + age).astype(str))
        + pd.to_timedelta(rng.integers(90, 330, n), "D"),
        in_region=True,
        hours=rng.uniform(8, 16, n),
        net=20 * np.exp(0.05 * age + rng.normal(0, 0.2, (40, 10))[vessel, age]),
        sonar=1.0 * (age >= rng.uniform(0, 10, 40)[vessel]),
        proportion=np.where(cell < 12, 0.9, 0.2),
    )
    days["power"] = (days["net"] / 20) ** 0.8 * np.exp(0.2 * days["sonar"]) * days["hours"] / 12
    habitat = np.exp(-(((GRID["depth"].to_numpy()[cell] - 60) / 40) ** 2))
    luck = rng.lognormal(0, 0.5, n) * (rng.random(n) < 0.9) * rng.lognormal(0, skill_sd, 40)[vessel]
    catch_kg = 300 * STOCK[age] * habitat * days["power"] * luck
    return days.assign(
        period=days["date"].dt.quarter,
        catch_kg=catch_kg,
        target_kg=catch_kg * days["proportion"],
        other_kg=catch_kg * (1 - days["proportion"]),
    )


def true_power(days):
    means = days.groupby("year")["power"].mean()
    return list(means / means.iloc[0])


def fishing(days):
    return from_logbook(days, None, GRID, pd.DataFrame({"year": YEARS, "year_sufficient": True}))


def model(*efficiency, abundance=("C(year)", "s(depth, k=6)"), **settings):
    """By default, the true one."""
    terms = [{"formula": formula, "role": "abundance"} for formula in abundance]
    for term in efficiency or ("log(net)", "sonar", "log(hours)"):
        term = {"formula": term} if isinstance(term, str) else term
        terms.append({"role": "efficiency", "part": "harvest"} | term)
    return PowerSettings(**{"base_year": 2000, "terms": terms, "catch": "catch_kg"} | settings)


def indices(days, settings, **options):
    return compare_indices(fishing(days), 0.1, settings, IndicesSettings(**options))


def series(days, settings):
    return list(power_of_fishing(fishing(days), settings)["series"]["fishing_power"])
