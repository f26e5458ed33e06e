"""One year of every case and replicate at once (Blamey et al. 2020, eqs A23-A27)."""

from functools import partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from jax import Array
from jax.scipy.special import ndtr
from jax.typing import ArrayLike

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.harvest.hockey_stick import below_limit, f_multiplier
from prawnstock.numerics.units import KG_PER_T
from prawnstock.review.mse.performance import Tally, Year, first_tally, statistics, tallied
from prawnstock.review.mse.rules import Controls, OwnRule, factors_by
from prawnstock.review.mse.world import Conditions, Draws, World
from prawnstock.stocks.production import Forcing, Outcome, State, recruitment_multiplier, step


class Memory(NamedTuple):
    """What one year hands to the next."""

    state: State
    recent_t: Any
    to_repeat: Any
    """A low recruitment deviation that comes again, or NaN."""
    poor: Any
    """Whether CPUE was low enough to delay a closure."""
    multiplier: Any = 1.0
    """Of the year's recruitment, which may run on into the next."""


class Plan(NamedTuple):
    """What is meant to be fished in a year."""

    f: Any
    """The sum of the months' fished proportions, had none been closed."""
    closed: Any
    error_sigma: Any


def first_memory(world: World, replicates: int) -> Memory:
    def each(values: np.ndarray) -> np.ndarray:
        return np.repeat(values, replicates, axis=-1)

    state, nothing = jax.tree.map(each, world.start), each(np.zeros_like(world.b_msy))
    return Memory(
        state, each(world.recent_t), nothing * np.nan, nothing > 0, nothing + world.last_multiplier
    )


def plan_with_known_biomass(world: World, controls: Controls, memory: Memory) -> Plan:
    """The report's shortcut: the rule sees the true stock, and fishes at the true target."""
    status = memory.recent_t / world.b_msy
    due = below_limit(status[0], controls.stick) & below_limit(status[1], controls.stick)
    delayed = world.delays & memory.poor
    doubling = jnp.where(delayed & (due | world.always_doubles), 2.0, 1.0)
    share = jnp.where(controls.hockey_stick, f_multiplier(status[1], controls.stick), 1.0)
    closed = due & ~delayed
    return Plan(
        jnp.where(closed, 0.0, world.f_target * share * doubling),
        closed,
        world.implementation_sigma * doubling,
    )


def drawn_deviation(world: World, normal: Array) -> Array:
    """A past deviation is chosen by its rank, so that a poor year is poor in every model."""
    if world.deviations is None:
        return world.recruitment_sigma * normal
    count = len(world.deviations)
    rank = jnp.minimum((ndtr(normal) * count).astype(int), count - 1)
    return world.deviations[rank, :, 0].T


def planned_shares(world: World, controls: Controls) -> Array:
    """Each month's share of the planned F, once the closed months' effort is moved or lost."""
    shares = world.effort_shares * controls.is_open[:, None, None]
    kept = shares.sum(axis=0)
    moved = controls.moves_effort * (1 - kept)
    return shares * (1 + moved / jnp.where(kept > 0, kept, 1.0)) * world.month_factors


def fish_year(
    world: World,
    conditions: Conditions,
    controls: Controls,
    memory: Memory,
    plan: Plan,
    luck: Draws,
    number: Array,
    el_nino: Array,
    factors: Array,
) -> tuple[Memory, Year, tuple[Array, Array]]:
    """Also gives each month's catch and true boat days. `factors` scale each month's fishing."""
    repeated = ~jnp.isnan(memory.to_repeat)
    deviation = jnp.where(repeated, memory.to_repeat, drawn_deviation(world, luck.recruitment))
    on_recruitment, on_catchability = (effect[luck.climate].T for effect in world.climate_effects)
    recruitment = recruitment_multiplier(
        deviation + on_recruitment + world.recruitment_shift, world.recruitment_sigma
    )
    usual_rate = world.catchability * (world.fishing_power + number * world.power_step)
    rate = usual_rate * jnp.exp(on_catchability)
    errors = [
        jnp.exp(sigma * luck.cpue) for sigma in (conditions.low_cpue_sigma, conditions.cpue_sigma)
    ]

    shares = planned_shares(world, controls)
    f = jnp.minimum(plan.f, controls.max_boat_days * usual_rate / shares.sum(axis=0))
    f = f * jnp.exp(plan.error_sigma * luck.implementation)

    def advance(
        state: State, month: Array, availability: ArrayLike, fished: ArrayLike
    ) -> tuple[State, Outcome]:
        """The spawners go round a ring, which spares moving them all up a place every month."""
        slot, multiplier = month % len(state.spawned_t), recruitment
        if (first := conditions.recruitment_from_month) > 1:
            multiplier = jnp.where(month + 1 < first, memory.multiplier, recruitment)
        forcing = Forcing(multiplier, availability, None, fished)
        left, outcome = step(
            world.stock, state._replace(spawned_t=state.spawned_t[slot][None]), month, forcing
        )
        return left._replace(spawned_t=state.spawned_t.at[slot].set(outcome.spawning_t)), outcome

    def rest(month: Array, carried: tuple[State, Array]) -> tuple[State, Array]:
        state, outcome = advance(carried[0], month, 0.0, 0.0)
        return state, carried[1] + outcome.spawning_t

    def fish_month(carried: tuple, now: tuple) -> tuple[tuple, tuple[Array, Array]]:
        state, stopped, totals, windows = carried
        month, share, factor = now
        stopped = stopped & ~conditions.opens_season[month]
        factor = factor * jnp.where(el_nino, controls.open_in_el_nino[month], 1.0)
        fished = jnp.where(stopped, 0.0, f * share * factor)
        state, outcome = advance(state, month, world.availability[month], fished)
        expected = rate * outcome.available_t
        was_fished = outcome.catch_t > 0
        cpue = jnp.where(
            was_fished, expected * jnp.where(expected < conditions.low_cpue_t, *errors), 0.0
        )
        days = jnp.where(was_fished, outcome.catch_t / cpue, 0.0)
        late, value = conditions.is_late[month], outcome.catch_t * conditions.price_per_t[month]
        added = (
            outcome.spawning_t,
            outcome.catch_t,
            value,
            days,
            cpue,
            was_fished,
            late * cpue,
            late * was_fished,
        )
        totals = tuple(total + more for total, more in zip(totals, added, strict=True))
        # A window's mean CPUE is low if the sum of its months' gaps from that level is negative.
        gap = cpue - was_fished * conditions.low_cpue_t
        windows = tuple(
            total + inside[month] * gap
            for total, inside in zip(windows, conditions.windows, strict=True)
        )
        stopped = stopped | (was_fished & (cpue < controls.trigger_t))
        return (state, stopped, totals, windows), (
            outcome.catch_t,
            jnp.where(was_fished, outcome.catch_t / expected, 0.0),
        )

    zero = jnp.zeros_like(recruitment)
    first, last = conditions.span
    state, spawning_t = jax.lax.fori_loop(0, first - 1, rest, (memory.state, zero))
    start = (state, zero > 0, (spawning_t, *(zero,) * 7), (zero,) * 2)
    months = tuple(series[first - 1 : last] for series in (jnp.arange(12), shares, factors))
    (state, _, (spawning_t, *totals), windows), monthly = jax.lax.scan(fish_month, start, months)
    state, spawning_t = jax.lax.fori_loop(last, 12, rest, (state, spawning_t))
    catch_t, days = (
        jnp.pad(series, [(first - 1, 12 - last), (0, 0), (0, 0)]) for series in monthly
    )
    after = Memory(
        state=state._replace(spawned_t=jnp.roll(state.spawned_t, -12, axis=0)),
        recent_t=jnp.stack([memory.recent_t[1], spawning_t]),
        to_repeat=jnp.where(~repeated & (deviation < world.repeats_below), deviation, jnp.nan),
        poor=(windows[0] < 0) | (windows[1] < 0),
        multiplier=recruitment,
    )
    return after, Year._make([spawning_t, *totals, plan.closed]), (catch_t, days)


@partial(jax.jit, static_argnums=0)
def _shortcut_years(
    kept: int,
    world: World,
    conditions: Conditions,
    controls: Controls,
    carried: tuple[Memory, Tally],
    years: tuple,
    factors: Array,
) -> tuple[tuple[Memory, Tally], Array]:
    """Also gives the status and catch of the first `kept` cases in each year."""

    def one_year(carried: tuple[Memory, Tally], now: tuple) -> tuple[tuple[Memory, Tally], Array]:
        memory, tally = carried
        plan = plan_with_known_biomass(world, controls, memory)
        memory, year, _ = fish_year(
            world, conditions, controls, memory, plan, now[0], now[1], now[2], factors
        )
        course = jnp.stack([year.spawning_t[:kept] / world.b_msy[:kept], year.catch_t[:kept]])
        return (memory, tallied(tally, year, world)), course

    return jax.lax.scan(one_year, carried, years)


def project(
    world: World,
    conditions: Conditions,
    controls: Controls,
    draws: Draws,
    pool: pd.DataFrame,
    kept: int,
    function: OwnRule | None = None,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> tuple[np.ndarray, np.ndarray]:
    """With the biomass known: each replicate's statistics, and the first cases' courses."""
    count, replicates = draws.climate.shape
    carried, fixed = (
        (first_memory(world, replicates), first_tally(world, replicates)),
        (kept, world, conditions, controls),
    )
    phase, soi, rain = pool[["phase", "soi", "rainfall_mm"]].to_numpy().T
    years = (draws, np.arange(1, count + 1), phase[draws.climate] < 0)
    if function is None:
        carried, courses = _shortcut_years(*fixed, carried, years, np.ones((12, 1, 1)))
        return statistics(carried[1], world), np.asarray(courses)
    steps = []
    for i, climate in enumerate(draws.climate):
        memory, tally = jax.tree.map(np.asarray, carried)
        cpue_kg = (
            KG_PER_T
            * tally.last.catch_t
            / np.where(tally.last.boat_days > 0, tally.last.boat_days, np.nan)
        )
        known = (
            *memory.recent_t[::-1] / world.b_msy,
            tally.last.catch_t,
            cpue_kg,
            soi[climate],
            rain[climate],
        )
        one = jax.tree.map(lambda series, i=i: series[i : i + 1], years)
        factors = np.stack(fishing_year.in_order(list(factors_by(function, i + 1, *known))))
        carried, course = _shortcut_years(*fixed, carried, one, factors)
        steps.append(course)
    return statistics(carried[1], world), np.concatenate(steps)
