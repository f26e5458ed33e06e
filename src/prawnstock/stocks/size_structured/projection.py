"""A species' years to come, on its Ricker curve (eqs 11 and 12)."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.numerics.units import KG_PER_T
from prawnstock.stocks.size_structured import dynamics as sized
from prawnstock.stocks.size_structured.dynamics import Known, Traits

_NEWTON_STEPS = 5


class Course(NamedTuple):
    """One species by year. `stock` is its spawners in millions, or else its biomass in tonnes."""

    catch_t: Array
    sales: Array
    """At the prices as given."""
    stock: Array
    biomass_t: Array


def held_to(rows: Array, years: int) -> Array:
    return rows[np.minimum(np.arange(years or len(rows)), len(rows) - 1)]


class SizedStock(NamedTuple):
    """A size-structured stock at the start of the first projected year."""

    known: Known
    traits: Traits
    carried: Array | np.ndarray
    recruits: float
    alpha: float
    beta: float
    deviations: np.ndarray
    """The expected η of the recruits that each year's spawners give."""
    effort_shares: np.ndarray
    """(week, strategy), times fishing power."""
    price: np.ndarray
    """By size."""

    def year(self, carried: Array, early: Array, late: Array, days: Array) -> tuple[Course, Array]:
        """With the recruits of this biological year and the next, and what it hands on."""
        known, traits = self.known, self.traits
        f = (known.catchability * self.effort_shares) @ days
        weeks = sized.run(
            known, traits, carried, traits.pattern * jnp.where(known.late, late, early), f
        )
        spawners = sized.spawners(known, weeks.mean_numbers)
        catch_t = (weeks.caught * known.mass_g).sum(axis=(0, 1))
        sales = KG_PER_T * catch_t @ self.price
        return Course(
            catch_t.sum(), sales, spawners.sum(), spawners @ known.mass_g[0]
        ), weeks.carried

    def step(
        self, state: tuple[Array, Array], days: Array, deviation: Array
    ) -> tuple[tuple, Course]:
        """From what is carried into a year and its recruits, to the same of the next."""
        both = jax.vmap(self.year, (0, 0, 0, None))(
            jnp.stack([state[0], 0 * state[0]]), jnp.array([state[1], 0]), jnp.arange(2.0), days
        )
        old, each = both[0].stock
        recruits = next_recruits(old, each, self.alpha * jnp.exp(deviation), self.beta)
        course, carried = jax.tree.map(lambda part: part[0] + part[1] * recruits, both)
        return (carried, recruits), course

    def project(self, effort: Array, years: int = 0) -> Course:
        start = jnp.asarray(self.carried), jnp.asarray(self.recruits)
        drivers = held_to(effort, years), jnp.asarray(self.deviations)
        return jax.lax.scan(lambda state, now: self.step(state, *now), start, drivers)[1]


def next_recruits(old: Array, each: Array, alpha: Array, beta: float) -> Array:
    """Eq 11, where each of next year's first recruits adds a little to the `old` spawners."""
    recruits = alpha * old * jnp.exp(-beta * old)
    for _ in range(_NEWTON_STEPS):
        stock = old + each * recruits
        given = alpha * jnp.exp(-beta * stock)
        recruits -= (recruits - given * stock) / (1 - given * each * (1 - beta * stock))
    return recruits
