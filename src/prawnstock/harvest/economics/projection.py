"""The stocks and the fleet's profit under a path of effort (eqs 11, 12 and 23-25)."""

from typing import NamedTuple, Protocol

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.numerics.units import KG_PER_T
from prawnstock.stocks import size_structured as sized
from prawnstock.stocks.biomass_dynamics import next_depletion
from prawnstock.stocks.production import floored
from prawnstock.stocks.size_structured import Known, Traits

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


class Stock(Protocol):
    """A species' model, as a JAX pytree."""

    def project(self, effort: Array, years: int = 0) -> Course:
        """By year. The last row of effort is held, if there are to be more `years`."""
        ...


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

    def project(self, effort: Array, years: int = 0) -> Course:
        def year(state: tuple[Array, Array], now: tuple[Array, Array]) -> tuple[tuple, Course]:
            both = jax.vmap(self.year, (0, 0, 0, None))(
                jnp.stack([state[0], 0 * state[0]]),
                jnp.array([state[1], 0]),
                jnp.arange(2.0),
                now[0],
            )
            old, each = both[0].stock
            recruits = next_recruits(old, each, self.alpha * jnp.exp(now[1]), self.beta)
            course, carried = jax.tree.map(lambda part: part[0] + part[1] * recruits, both)
            return (carried, recruits), course

        drivers = held_to(effort, years), jnp.asarray(self.deviations)
        return jax.lax.scan(year, (jnp.asarray(self.carried), jnp.asarray(self.recruits)), drivers)[
            1
        ]


def next_recruits(old: Array, each: Array, alpha: Array, beta: float) -> Array:
    """Eq 11, where each of next year's first recruits adds a little to the `old` spawners."""
    recruits = alpha * old * jnp.exp(-beta * old)
    for _ in range(_NEWTON_STEPS):
        stock = old + each * recruits
        given = alpha * jnp.exp(-beta * stock)
        recruits -= (recruits - given * stock) / (1 - given * each * (1 - beta * stock))
    return recruits


class PooledStock(NamedTuple):
    """Posterior draws of a species' Schaefer stocks, by (draw, area). Results are their mean."""

    k: np.ndarray
    r: np.ndarray
    depletion: np.ndarray
    harvest_per_day: np.ndarray
    """(draw, area, strategy): q, times fishing power and the area's share of the effort."""
    price: float

    def project(self, effort: Array, years: int = 0) -> Course:
        def year(depletion: Array, days: Array) -> tuple[Array, Course]:
            taken = floored(self.harvest_per_day @ days) * depletion
            catch_t, biomass_t = (
                (self.k * share).sum(axis=1).mean() for share in (taken, depletion)
            )
            return next_depletion(depletion, self.r, taken), Course(
                catch_t, KG_PER_T * catch_t * self.price, biomass_t, biomass_t
            )

        return jax.lax.scan(year, jnp.asarray(self.depletion), held_to(effort, years))[1]


class Fleet(NamedTuple):
    """The stocks by species, and what fishing them earns and costs in each year."""

    stocks: dict[str, Stock]
    kept_share: np.ndarray
    """Of sales: the price index, less the crew's share."""
    per_kg: float
    per_day: np.ndarray
    fixed: float
    other_season: np.ndarray | float = 0.0
    """The expected net revenue of the fleet's other fishery, if `fixed` covers that too."""

    def every_year(self, effort: Array) -> Array:
        """The last row of effort is held."""
        return held_to(effort, self.per_day.size)


@jax.jit
def project(fleet: Fleet, effort: Array) -> tuple[Array, dict[str, Course]]:
    """Each year's profit, and each species' course."""
    courses = {name: own.project(effort, fleet.per_day.size) for name, own in fleet.stocks.items()}
    effort = fleet.every_year(effort)
    net = sum(
        fleet.kept_share * c.sales - KG_PER_T * fleet.per_kg * c.catch_t for c in courses.values()
    )
    return net - fleet.per_day * effort.sum(axis=1) - fleet.fixed + fleet.other_season, courses


@jax.jit
def outcomes(fleet: Fleet, effort: Array) -> tuple[Array, Array]:
    """Each year's profit and then the last year's catch, with their derivatives by the effort."""

    def twice(effort: Array) -> tuple[Array, Array]:
        profits, courses = project(fleet, effort)
        values = jnp.append(profits, sum(course.catch_t[-1] for course in courses.values()))
        return values, values

    return jax.jacfwd(twice, has_aux=True)(effort)[::-1]
