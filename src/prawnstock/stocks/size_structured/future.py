"""Draws of one species, year by year. They have the methods of `Dynamics`."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.errors import SettingsError
from prawnstock.stocks.interface import Year
from prawnstock.stocks.series import Series
from prawnstock.stocks.size_structured.projection import Course, SizedStock

# A year's fishing then leaves under a thousandth of the fully selected prawns that it meets.
HIGHEST_F = 7.0


class Draws(NamedTuple):
    """Every array has the draw as its first axis."""

    carried: np.ndarray
    recruits: np.ndarray
    alpha: np.ndarray
    beta: np.ndarray
    rho: np.ndarray
    sigma: np.ndarray
    expected: np.ndarray
    """The mean η of the next recruits, given the last."""


def f_per_day(stock: SizedStock) -> float:
    """The year's fully selected fishing mortality from a standard day of the whole fleet."""
    return float((stock.known.catchability * stock.effort_shares).sum())


def fleet_days(stock: SizedStock, days: Array) -> Array:
    """What `SizedStock` takes, if its effort shares sum to 1 over all the strategies."""
    return jnp.full(stock.effort_shares.shape[1], days)


@jax.jit
@partial(jax.vmap, in_axes=(None, 0, 0, 0))
def _advance(stock: SizedStock, draw: Draws, days: Array, shock: Array) -> tuple[tuple, Course]:
    deviation = draw.expected + draw.sigma * jnp.sqrt(1 - draw.rho**2) * shock
    stock = stock._replace(alpha=draw.alpha, beta=draw.beta)  # type: ignore[arg-type]
    state = jnp.asarray(draw.carried), jnp.asarray(draw.recruits)
    after, course = stock.step(state, fleet_days(stock, days), deviation)
    return (*after, draw.rho * deviation), course


@dataclass(frozen=True)
class Future:
    """F is the year's fully selected fishing mortality. A shock is of the next year's recruits,
    whose first enter in this one."""

    stock: SizedStock
    """What the draws share: the biology, growth, selectivity and pattern of effort."""
    draws: Draws
    highest_f: float = HIGHEST_F

    def take(self, draws: np.ndarray) -> "Future":
        return replace(self, draws=Draws(*(own[draws] for own in self.draws)))

    def advance(self, f: np.ndarray, shocks: np.ndarray) -> tuple["Future", Year]:
        f = np.array(f, float)
        days = f / f_per_day(self.stock)
        found = _advance(self.stock, self.draws, days, np.asarray(shocks, float))
        (carried, recruits, expected), course = jax.tree.map(np.asarray, found)
        draws = self.draws._replace(carried=carried, recruits=recruits, expected=expected)
        return replace(self, draws=draws), Year(course.biomass_t, course.catch_t, days, f)

    def records(
        self, f: np.ndarray, shocks: np.ndarray, year: int, rng: np.random.Generator
    ) -> list[Series]:
        raise SettingsError("The length samples and tags of years to come are not simulated.")
