"""The fished proportion that reaches a target."""

import jax
import jax.numpy as jnp
from jax import Array

from prawnstock.stocks.production import Outlook, highest_fished_proportion, project

_BISECTIONS = 50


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
