"""The production model's own MSY, under a seasonal pattern of fishing."""

from functools import partial

import jax
import jax.numpy as jnp
from jax import Array

from prawnstock.stocks.production.dynamics import State
from prawnstock.stocks.production.projection import Outlook, one_year

_YEARS_TO_SETTLE = 400
# FMSY is then known to about a millionth of the highest F.
_SECTIONS = 28
_GOLDEN = (5**0.5 - 1) / 2


def _settled(outlook: Outlook, f: Array) -> State:
    def year(_: int, state: State) -> State:
        return one_year(outlook._replace(state=state), f)[0]

    return jax.lax.fori_loop(0, _YEARS_TO_SETTLE, year, outlook.state)


@jax.jit
@partial(jax.vmap, in_axes=(0, None))
def largest_yield(outlook: Outlook, highest_f: float) -> tuple[Array, Array, Array, Array]:
    """Of each stock: MSY, BMSY, FMSY, and the share by which BMSY still changes in a year."""

    def catch_t(f: Array) -> Array:
        return one_year(outlook._replace(state=_settled(outlook, f)), f)[1].catch_t.sum()

    def narrow(_: int, search: tuple[Array, ...]) -> tuple[Array, ...]:
        """`best` lies between the ends, nearer to `near`. A tie goes to the lighter fishing."""
        near, far, best, most_t = search
        trial = near + _GOLDEN * (far - near)
        trial_t = catch_t(trial)
        better = jnp.where(trial < best, trial_t >= most_t, trial_t > most_t)
        moved, stayed = (
            jnp.array([best, far, trial, trial_t]),
            jnp.array([trial, near, best, most_t]),
        )
        return tuple(jnp.where(better, moved, stayed))

    first = jnp.asarray((1 - _GOLDEN) * highest_f)
    start = jnp.array([0.0, highest_f, first, catch_t(first)])
    f = jax.lax.fori_loop(0, _SECTIONS, narrow, tuple(start))[2]
    state, year = one_year(outlook._replace(state=_settled(outlook, f)), f)
    b_msy, after = year.spawning_t.sum(), one_year(outlook._replace(state=state), f)[1]
    return year.catch_t.sum(), b_msy, f, jnp.abs(after.spawning_t.sum() / b_msy - 1)
