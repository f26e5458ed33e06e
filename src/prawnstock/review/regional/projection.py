"""The regions' stocks and profits under a path of effort."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.numerics.units import KG_PER_T
from prawnstock.review.regional.dynamics import beverton_holt
from prawnstock.review.regional.state import State
from prawnstock.stocks.delay_difference import Survivors, step


class Future(NamedTuple):
    state: State
    spawning: np.ndarray
    mixing: np.ndarray
    deviations: np.ndarray
    """(year, region): what is expected to remain of the last recruitment deviation."""
    per_day: np.ndarray
    """(region, week): F over q for one boat day a year of the fleet that seeks the species."""
    others: np.ndarray
    """The same for all the other fleets' recent effort."""
    factors: np.ndarray
    """(process, region): of the drivers."""
    mass_g: np.ndarray
    price: np.ndarray
    """Both by age, as in `State.left_by_age` but from age 0."""
    kept_share: np.ndarray
    per_kg: float
    day_cost: np.ndarray
    """(year, region)."""


class Course(NamedTuple):
    """By (year, region)."""

    boat_days: Array
    catch_t: Array
    spawners_millions: Array
    profit: Array


def _course(future: Future, effort: Array) -> Course:
    state, traits = future.state, future.state.traits
    on_recruits, on_mortality, on_catchability = future.factors
    life = traits.life._replace(mortality=traits.life.mortality * on_mortality)
    unfished = future.mixing @ state.unfished_spawners

    def week(held: tuple, now: tuple) -> tuple[tuple, tuple]:
        (left, by_age), (recruits, f) = held, now
        after, period = step(life, left, recruits, f, "effort")
        # The oldest class keeps those that would pass it.
        by_age = jnp.hstack([recruits[:, None], by_age[:, :-1]]).at[:, -1].add(by_age[:, -1])
        price = by_age @ (future.mass_g * future.price) / (by_age @ future.mass_g)
        kept = (after.numbers / period.numbers)[:, None]
        return (after, kept * by_age), (period.numbers, period.catch_t, price * period.catch_t)

    def year(held: tuple, now: tuple) -> tuple[tuple, tuple]:
        (stock, spawners), (days, deviation) = held, now
        recruits = traits.unfished_recruits * on_recruits * jnp.exp(deviation)
        recruits *= beverton_holt(future.mixing @ spawners / unfished, traits.steepness)
        f = traits.catchability * on_catchability * (days * future.per_day.T + future.others.T)
        stock, (numbers, catch_t, sales) = jax.lax.scan(
            week, stock, (jnp.outer(traits.shares, recruits), f)
        )
        spawners = future.spawning @ numbers
        return (stock, spawners), (catch_t.sum(axis=0), spawners, sales.sum(axis=0))

    days = effort[np.minimum(np.arange(len(future.deviations)), len(effort) - 1)]
    start = (Survivors(*state.left), state.left_by_age), state.spawners[:, -1]
    catch_t, spawners, sales = jax.lax.scan(year, start, (days, future.deviations))[1]
    net = KG_PER_T * (future.kept_share[:, None] * sales - future.per_kg * catch_t)
    return Course(days, catch_t, spawners, net - future.day_cost * days)


@jax.jit
def _with_slopes(future: Future, effort: Array) -> tuple[Array, Course]:
    def profits(effort: Array) -> tuple[Array, Course]:
        course = _course(future, effort)
        return course.profit.sum(axis=1), course

    return jax.jacfwd(profits, has_aux=True)(effort)


def project(future: Future, effort: np.ndarray) -> tuple[np.ndarray, Course]:
    """The derivatives of each year's total profit, and the course. The last effort is held."""
    return jax.tree.map(np.asarray, _with_slopes(future, effort))
