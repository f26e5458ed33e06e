"""The delay-difference model over several regions, between which no prawn moves.

When effort drives it, `step` is linear in the survivors and the recruits. So every year of every
region is run at once, from a unit of each of those four, and the years are then chained.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.typing import ArrayLike

import prawnstock.numerics.double_precision  # noqa: F401
from prawnstock.stocks.delay_difference import Life, Period, Survivors, equilibrium, step

_UNITS = np.eye(len(Survivors._fields) + 1)


class Responses(NamedTuple):
    """The stocks as linear functions of their annual recruits."""

    weeks: Period
    """Each (region, year, unit, week): what comes of a unit of each survivor, and of recruits."""
    units: Array
    """(region, year, unit, cohort): how many of each unit a cohort's recruit brings to a year."""
    last: Array
    """(region, survivor, cohort): what the last week hands on."""

    def history(self, recruits: Array) -> Period:
        """By (region, year, week). The share of the stock that is taken is not among them."""
        held = jnp.einsum("ryuc,rc->ryu", self.units, recruits)[..., None]
        return Period(*((part * held).sum(axis=2) for part in self.weeks[:-1]), jnp.zeros(()))  # type: ignore[call-arg]


def unfished(life: Life, shares: Array) -> Survivors:
    """Each week's survivors, with one recruit a year."""
    return equilibrium(life, shares, jnp.full(shares.size, jnp.exp(-life.mortality)))


def responses(life: Life, shares: Array, mortality: Array, f: Array, start: Array) -> Responses:
    """`mortality` is by (region, year) and `f` by (region, year, week).

    `start` is (region, survivor): the first survivors, for each recruit of the first year.
    """
    regions, years = mortality.shape
    own = life._replace(mortality=mortality)  # type: ignore[arg-type]
    units = np.broadcast_to(_UNITS[..., None, None], (*_UNITS.shape, regions, years))
    ends, weeks = jax.lax.scan(
        lambda left, now: step(own, left, now[0] * units[-1], now[1], "effort"),
        Survivors(*jnp.asarray(units[:-1])),
        (shares, jnp.moveaxis(f, -1, 0)),
    )

    def year(held: Array, now: tuple[Array, Array]) -> tuple[Array, Array]:
        whole = jnp.concatenate([held, jnp.broadcast_to(now[1], (regions, 1, years))], axis=1)
        return (now[0][..., None] * whole[:, None]).sum(axis=2), whole

    cohorts = jnp.eye(years)
    last, chained = jax.lax.scan(
        year, start[..., None] * cohorts[0], (jnp.stack(ends).transpose(3, 2, 0, 1), cohorts)
    )
    by_region = (part.transpose(2, 3, 1, 0) for part in weeks[:-1])
    return Responses(Period(*by_region, jnp.zeros(())), chained.swapaxes(0, 1), last)  # type: ignore[call-arg]


def beverton_holt(depletion: ArrayLike, steepness: ArrayLike) -> Array:
    """Recruits as a share of the unfished stock's, from spawners as a share of its."""
    h = jnp.asarray(steepness)
    return 4 * h * depletion / (1 - h + (5 * h - 1) * depletion)
