"""A species' own MSY, from its yield and spawners per recruit and its Ricker curve."""

from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from scipy.interpolate import CubicSpline

from prawnstock.stocks.interface import Points
from prawnstock.stocks.size_structured.dynamics import WEEKS
from prawnstock.stocks.size_structured.future import HIGHEST_F, f_per_day, fleet_days
from prawnstock.stocks.size_structured.projection import Course, SizedStock

# A stock has settled once natural deaths have left this log share of those that it began with.
_SETTLED = -20
# The values of F at which the model is run, and those to which it is interpolated.
_NODES, _GRID = HIGHEST_F * np.linspace(0, 1, 41) ** 2, np.linspace(0, HIGHEST_F, 7001)


@jax.jit
@partial(jax.vmap, in_axes=(None, 0, None))
def _per_recruit(stock: SizedStock, days: Array, years: int) -> Course:
    def year(carried: Array) -> tuple[Course, Array]:
        return stock.year(carried, jnp.ones(()), jnp.ones(()), fleet_days(stock, days))

    none = jnp.zeros(stock.carried.shape)
    return year(jax.lax.fori_loop(0, years, lambda _, carried: year(carried)[1], none))[0]


def reference_points(stock: SizedStock, alpha: np.ndarray, beta: np.ndarray) -> Points:
    """For each curve. They are 0 for one on which even an unfished stock would die out."""
    years = int(np.ceil(-_SETTLED / (WEEKS * stock.known.mortality)))
    each = _per_recruit(stock, _NODES / f_per_day(stock), years)
    catch_t, spawners, biomass_t = (
        CubicSpline(_NODES, own)(_GRID) for own in (each.catch_t, each.stock, each.biomass_t)
    )
    recruits = (np.log(alpha[:, None] * spawners) / (beta[:, None] * spawners)).clip(min=0)
    best = (recruits * catch_t).argmax(axis=1)
    at_msy = recruits[np.arange(best.size), best]
    return Points(
        at_msy * catch_t[best], at_msy * biomass_t[best], _GRID[best], recruits[:, 0] * biomass_t[0]
    )
