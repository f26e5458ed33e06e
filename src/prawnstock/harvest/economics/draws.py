"""Economies that the data allow: each has its own recruits, Ricker curves and bycatch stocks.

Growth, selectivity, catchability, natural mortality, prices and costs stay as they are.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from prawnstock.errors import FitError
from prawnstock.harvest.economics.fleet import Economy
from prawnstock.harvest.economics.projection import PooledStock, SizedStock, Stock
from prawnstock.harvest.economics.stocks import rows_of, sized_stock
from prawnstock.harvest.economics.tabulated import TabulatedStock, start_and_recruitment
from prawnstock.stocks.fit_tables import covariance_matrix
from prawnstock.stocks.size_structured import RECRUITS, Read, SizeModel, SizeSubject, draw_ricker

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
    assert subject.fitted is not None
    covariance, drawers = covariance_matrix(read("assessment/covariance")), {}
    for i, (name, model, x) in enumerate(subject.each(subject.fitted)):
        own = (i * x.size + np.arange(x.size))[RECRUITS]
        drawers[name] = _sized(
            subject, model, x, covariance[np.ix_(own, own)], economy.stocks[name]
        )
    pooled = {name: _pooled(name, read) for name in economy.past if name not in drawers}
    return Uncertainty(drawers | pooled, subject.settings.estimation.interval_level)


def _sized(
    subject: SizeSubject, model: SizeModel, x: np.ndarray, covariance: np.ndarray, fitted: Stock
) -> Drawer:
    """The curve is drawn from the estimated pairs, whose scatter already holds their errors."""
    assert isinstance(fitted, SizedStock)
    root = np.linalg.cholesky(covariance)
    years, *pairs = (column.to_numpy() for _, column in subject.pairs(model, x).items())
    rest = fitted.effort_shares, fitted.price, fitted.deviations.size

    def draw(stock: Stock, rng: np.random.Generator) -> tuple[Stock, np.ndarray]:
        assert isinstance(stock, SizedStock | TabulatedStock)
        own = x.copy()
        own[RECRUITS] += root @ rng.normal(size=len(root))
        curve = draw_ricker(years, pairs[0], pairs[1], rng, subject.settings.stock_recruit)
        if curve.beta <= 0:
            raise FitError("The Ricker curve does not level off.")
        _, spawners, recruits = subject.pairs(model, own).to_numpy().T
        curve = curve._replace(deviations=np.log(recruits / curve.recruits(spawners)))
        drawn, past = sized_stock(model, own, curve, *rest, rng.normal())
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
