"""The stocks and the fleet's profit under a path of effort (eqs 11, 12 and 23-25)."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.models import size_structured as sized
from prawnstock.models.production import floored
from prawnstock.models.schaefer import next_depletion
from prawnstock.models.size_structured import Known, Traits
from prawnstock.units import KG_PER_T

_NEWTON_STEPS = 5


class Course(NamedTuple):
    """One species by year. `stock` is its spawners in millions, or else its biomass in tonnes."""

    catch_t: Array
    sales: Array
    """At the prices as given."""
    stock: Array
    biomass_t: Array


class SizedStock(NamedTuple):
    """A size-structured stock at the start of the first projected year."""

    known: Known
    traits: Traits
    carried: Array
    recruits: float
    alpha: float
    beta: float
    deviations: np.ndarray
    """The expected η of the recruits that each year's spawners give."""
    effort_shares: np.ndarray
    """(week, strategy), times fishing power."""
    price: np.ndarray
    """By size."""

    def project(self, effort: Array) -> Course:
        known, traits = self.known, self.traits

        def year(
            state: tuple[Array, Array], now: tuple[Array, Array]
        ) -> tuple[tuple[Array, Array], Course]:
            f = (known.catchability * self.effort_shares) @ now[0]
            # Next year's first recruits arrive in time to add a little to the spawners that give
            # them. Both are linear in their number, so one run of a unit of them settles it.
            both = jax.vmap(sized.run, (None, None, 0, 0, None))(
                known,
                traits,
                jnp.stack([state[0], 0 * state[0]]),
                traits.pattern * jnp.stack([state[1] * ~known.late, 1.0 * known.late]),
                f,
            )
            spawners = sized.spawners(known, both.mean_numbers)
            (old, each), rate = spawners.sum(axis=1), self.alpha * jnp.exp(now[1])
            recruits = rate * old * jnp.exp(-self.beta * old)
            for _ in range(_NEWTON_STEPS):
                stock = old + each * recruits
                given = rate * jnp.exp(-self.beta * stock)
                recruits -= (recruits - given * stock) / (
                    1 - given * each * (1 - self.beta * stock)
                )
            mix = jnp.array([1.0, recruits])
            catch_t = mix @ (both.caught * known.mass_g).sum(axis=(1, 2))
            course = Course(
                catch_t.sum(),
                KG_PER_T * catch_t @ self.price,
                old + each * recruits,
                mix @ spawners @ known.mass_g[0],
            )
            return (jnp.tensordot(mix, both.carried, 1), recruits), course

        return jax.lax.scan(
            year, (self.carried, jnp.asarray(self.recruits)), (effort, jnp.asarray(self.deviations))
        )[1]


class PooledStock(NamedTuple):
    """Posterior draws of a species' Schaefer stocks, by (draw, area). Results are their mean."""

    k: np.ndarray
    r: np.ndarray
    depletion: np.ndarray
    harvest_per_day: np.ndarray
    """(draw, area, strategy): q, times fishing power and the area's share of the effort."""
    price: float

    def project(self, effort: Array) -> Course:
        def year(depletion: Array, days: Array) -> tuple[Array, Course]:
            taken = floored(self.harvest_per_day @ days) * depletion
            catch_t, biomass_t = (
                (self.k * share).sum(axis=1).mean() for share in (taken, depletion)
            )
            return next_depletion(depletion, self.r, taken), Course(
                catch_t, KG_PER_T * catch_t * self.price, biomass_t, biomass_t
            )

        return jax.lax.scan(year, jnp.asarray(self.depletion), effort)[1]


class Fleet(NamedTuple):
    """The stocks by species, and what fishing them earns and costs in each year."""

    stocks: dict[str, SizedStock | PooledStock]
    kept_share: np.ndarray
    """Of sales: the price index, less the crew's share."""
    per_kg: float
    per_day: np.ndarray
    fixed: float
    other_season: np.ndarray | float = 0.0
    """The expected net revenue of the fleet's other fishery, if `fixed` covers that too."""

    def every_year(self, effort: Array) -> Array:
        """The last row of effort is held."""
        return effort[np.minimum(np.arange(self.per_day.size), len(effort) - 1)]


@jax.jit
def project(fleet: Fleet, effort: Array) -> tuple[Array, dict[str, Course]]:
    """Each year's profit, and each species' course."""
    effort = fleet.every_year(effort)
    courses = {name: stock.project(effort) for name, stock in fleet.stocks.items()}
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
