"""Projection at steady recruitment, and the fished proportion that reaches a target."""

from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from prawnstock.stocks.production import FLOOR_STARTS, Forcing, Outcome, State, Stock, run

_BISECTIONS = 50


class Outlook(NamedTuple):
    """The stock at the end of the data, and how it will be fished."""

    stock: Stock
    state: State
    availability: Array
    effort_shares: Array
    """Each period's share of the year's effort."""
    recruitment: ArrayLike = 1.0
    """What multiplies the curve's recruits, in every period or in each."""


@partial(jax.jit, static_argnames="years")  # so that the advice's many calls are traced once
def project(outlook: Outlook, fished_proportion: ArrayLike, years: int) -> Outcome:
    """Fish the same annual F every year (Plagányi et al. 2022, eq. 19).

    The annual F is the sum of the periods' fished proportions.
    """
    forcing = Forcing(
        recruitment_multiplier=jnp.ones((years, 1)) * outlook.recruitment,
        availability=outlook.availability,
        fished_proportion=fished_proportion * outlook.effort_shares,
    )
    return run(outlook.stock, outlook.state, forcing)[1]


def effort_of(
    fished_proportion: ArrayLike,
    outlook: Outlook,
    available_t: Array,
    rate: Array,
    hyperstability: Array | None,
) -> Array:
    """Boat days: catch over CPUE (eq. 20), where a day takes `rate` × biomass^hyperstability."""
    if hyperstability is None:  # the biomass cancels
        return jnp.divide(fished_proportion, rate)
    biomass_t = jnp.where(outlook.effort_shares > 0, available_t, 1.0)
    return (
        fished_proportion * (outlook.effort_shares * biomass_t ** (1 - hyperstability)).sum() / rate
    )


def highest_fished_proportion(outlook: Outlook) -> Array:
    """The annual F at which the hardest-fished period meets the model's floor."""
    return FLOOR_STARTS / (outlook.availability * outlook.effort_shares).max()


def target_fished_proportion(outlook: Outlook, target_t: Array, years: int) -> tuple[Array, Array]:
    """The annual F that gives `target_t` of spawners in the last year, and whether there is one."""

    def surplus(f: Array, outlook: Outlook, target_t: Array) -> Array:
        return project(outlook, f, years).spawning_t[-1].sum() - target_t

    held = jax.lax.stop_gradient((outlook, target_t))

    def halve(_: int, bracket: tuple[Array, Array]) -> tuple[Array, Array]:
        low, high = bracket
        middle = (low + high) / 2
        too_light = surplus(middle, *held) > 0
        return jnp.where(too_light, middle, low), jnp.where(too_light, high, middle)

    highest = highest_fished_proportion(held[0])
    low, high = jax.lax.fori_loop(0, _BISECTIONS, halve, (jnp.zeros_like(highest), highest))
    found = (low > 0) & (high < highest)
    # At the root a Newton step changes nothing, but it has the root's exact derivatives.
    _, slope = jax.jvp(lambda f: surplus(f, *held), (low,), (jnp.ones_like(low),))
    return low - surplus(low, outlook, target_t) / slope, found
