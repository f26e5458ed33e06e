"""Economies that the data allow: each has its own recruits, Ricker curves and bycatch stocks.

Growth, selectivity, catchability, natural mortality, prices and costs stay as they are.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from prawnstock.harvest.economics.fleet import Economy
from prawnstock.harvest.economics.projection import PooledStock, Stock
from prawnstock.harvest.economics.stocks import rows_of
from prawnstock.harvest.economics.tabulated import TabulatedStock, start_and_recruitment
from prawnstock.stocks.fit_tables import covariance_matrix
from prawnstock.stocks.size_structured import (
    Read,
    SizedStock,
    SizeSubject,
    recruitment_drawer,
    sized_stock,
)

# From a species' stock at the estimates: a drawn one, with its past.
Drawer = Callable[[Stock, np.random.Generator], tuple[Stock, np.ndarray]]


@dataclass(frozen=True)
class Uncertainty:
    """How to draw each species, and the coverage of the intervals."""

    drawers: dict[str, Drawer]
    level: float

    def draw(self, economy: Economy, rng: np.random.Generator) -> Economy:
        drawn = {name: self.drawers[name](economy.stocks[name], rng) for name in economy.past}
        past = pd.DataFrame({name: own[1] for name, own in drawn.items()}, economy.past.index)
        return replace(economy.with_stocks({n: own[0] for n, own in drawn.items()}), past=past)


def uncertainty_of(economy: Economy, subject: SizeSubject, read: Read) -> Uncertainty:
    """`economy` is `economy_of` the same subject and tables."""
    covariance = covariance_matrix(read("assessment/covariance"))
    drawers = {n: _sized(subject, n, covariance, economy.stocks[n]) for n in subject.models}
    pooled = {name: _pooled(name, read) for name in economy.past if name not in drawers}
    return Uncertainty(drawers | pooled, subject.settings.estimation.interval_level)


def _sized(subject: SizeSubject, name: str, covariance: np.ndarray, fitted: Stock) -> Drawer:
    assert isinstance(fitted, SizedStock)
    recruitment = recruitment_drawer(subject, name, covariance)
    rest = fitted.effort_shares, fitted.price, fitted.deviations.size

    def draw(stock: Stock, rng: np.random.Generator) -> tuple[Stock, np.ndarray]:
        assert isinstance(stock, SizedStock | TabulatedStock)
        x, curve = recruitment(rng)
        drawn, past = sized_stock(subject.models[name], x, curve, *rest, rng.normal())
        return stock._replace(**start_and_recruitment(drawn)), past

    return draw


def _pooled(name: str, read: Read) -> Drawer:
    """One of the posterior's draws, with a process error on the way into next year."""
    process_sd = rows_of(name, "schaefer/draws", read).query("name == 'process_sd'")
    process_sd = process_sd.pivot(index="draw", columns="area", values="value").to_numpy()
    past = rows_of(name, "schaefer/trajectories", read)
    past = past.pivot(index="draw", columns="year", values="biomass_t").to_numpy()

    def draw(stock: Stock, rng: np.random.Generator) -> tuple[Stock, np.ndarray]:
        assert isinstance(stock, PooledStock)
        chosen = rng.integers(len(past), size=1)
        k, r, depletion, harvest = (part[chosen] for part in stock[:4])
        depletion = depletion * rng.lognormal(0, process_sd[chosen])
        return PooledStock(k, r, depletion, harvest, stock.price), past[chosen[0]]

    return draw
