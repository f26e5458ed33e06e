"""The stocks and the fleet's profit under a path of effort (eqs 11, 12 and 23-25)."""

from typing import NamedTuple, Protocol

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.numerics.units import KG_PER_T
from prawnstock.stocks.biomass_dynamics import next_depletion
from prawnstock.stocks.production import floored
from prawnstock.stocks.size_structured import Course, held_to


class Stock(Protocol):
    """A species' model, as a JAX pytree."""

    def project(self, effort: Array, years: int = 0) -> Course:
        """By year. The last row of effort is held, if there are to be more `years`."""
        ...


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
