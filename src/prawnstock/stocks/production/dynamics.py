"""The production model's dynamics (Plagányi et al. 2022, Appendix 1).

Numbers are in millions and individual mass is in grams, so biomass is in tonnes.
The fit, the projection and the simulator all advance the stock with `step`.
"""

from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

import prawnstock.numerics.double_precision  # noqa: F401

# A period's catch is removed exactly up to this share of the stock. Beyond it the share bends
# smoothly towards MOST_HARVESTED, so that a trial stock too small for its catch stays positive.
FLOOR_STARTS = 0.9
MOST_HARVESTED = 0.99
# At this weight, asking for 95% of the stock in one period costs 1.6 log-likelihood units.
FLOOR_PENALTY_WEIGHT = 1e4


class Stock(NamedTuple):
    """Everything about a stock that does not change from year to year."""

    mass_g: Array
    """The mass of one prawn in each period."""
    spawning: Array
    """The proportion that spawns at the start of each period."""
    survival: Array
    """Survival from natural causes over one period."""
    alpha: Array
    beta: Array
    gamma: ArrayLike | None = None
    """The shape of the stock-recruit curve. None is 1, and spares the cost of a power."""


class State(NamedTuple):
    """The stock between two periods."""

    survivors: Array
    """Millions left after the last period's catch, before the next recruits."""
    spawned_t: Array
    """The spawning biomass of the periods whose offspring have yet to recruit, oldest first."""


class Forcing(NamedTuple):
    """What acts on the stock in each year and period.

    Fishing is given as a catch or as a fished proportion; the other is zero.
    """

    recruitment_multiplier: ArrayLike
    availability: ArrayLike
    catch_t: Any = 0.0
    """`step` also takes None, which spares it a division."""
    fished_proportion: ArrayLike = 0.0


class Outcome(NamedTuple):
    """What happened in each year and period."""

    recruits: Array
    spawning_t: Array
    available_t: Array
    catch_t: Array
    harvest_sought: Array
    """The share of the stock that the fishing asked for, before the floor."""
    biomass_t: Any = None
    """The whole stock, just before the catch. `step` always gives it."""


def recruits_from(
    spawning_t: Array, alpha: ArrayLike, beta: ArrayLike, gamma: ArrayLike | None = None
) -> Array:
    """Millions of recruits (eq. 6). With γ = 1 it is the Beverton-Holt curve."""
    crowding = spawning_t if gamma is None else jnp.maximum(spawning_t, 1e-300) ** gamma
    return alpha * spawning_t / (beta + crowding)


def recruitment_multiplier(deviation: ArrayLike, sigma: ArrayLike) -> Array:
    """The lognormal factor of eq. 6, whose mean is 1."""
    return jnp.exp(deviation - sigma**2 / 2)


def floored(harvest: Array) -> Array:
    """The share that is really removed; it has two continuous derivatives."""
    room = MOST_HARVESTED - FLOOR_STARTS
    bent = FLOOR_STARTS + room * jnp.tanh((harvest - FLOOR_STARTS) / room)
    return jnp.where(harvest <= FLOOR_STARTS, harvest, bent)


def floor_penalty(harvest_sought: Array) -> Array:
    """What a fit pays for the shares that are beyond the start of the floor."""
    excess = jnp.log(jnp.maximum(harvest_sought, FLOOR_STARTS) / FLOOR_STARTS)
    return FLOOR_PENALTY_WEIGHT * (excess**3).sum()


def step(stock: Stock, state: State, period: Array, forcing: Forcing) -> tuple[State, Outcome]:
    """Recruit, spawn, die naturally, and take the catch as a pulse at the end (eqs 1-7)."""
    recruits = recruits_from(state.spawned_t[0], stock.alpha, stock.beta, stock.gamma)
    recruits = recruits * forcing.recruitment_multiplier
    numbers = state.survivors + recruits
    spawning_t = stock.spawning[period] * stock.mass_g[period] * numbers
    biomass_t = stock.mass_g[period] * numbers * stock.survival
    # Availability cancels between eqs 3 and 4, so catch in a closed period is still removed.
    sought = jnp.multiply(forcing.availability, forcing.fished_proportion)
    if forcing.catch_t is not None:
        sought = forcing.catch_t / biomass_t + sought
    harvest = floored(sought)
    after = State(
        survivors=numbers * stock.survival * (1 - harvest),
        spawned_t=jnp.concatenate([state.spawned_t[1:], spawning_t[None]]),
    )
    available_t = biomass_t * forcing.availability
    return after, Outcome(recruits, spawning_t, available_t, biomass_t * harvest, sought, biomass_t)


def run(stock: Stock, state: State, forcing: Forcing) -> tuple[State, Outcome]:
    """Advance through whole years. The forcing broadcasts to (years, periods)."""
    periods, *fields = jnp.broadcast_arrays(jnp.arange(stock.mass_g.size), *forcing)
    state, outcome = jax.lax.scan(
        lambda state, now: step(stock, state, *now),
        state,
        (periods.ravel(), Forcing(*(field.ravel() for field in fields))),
    )
    return state, Outcome(*(series.reshape(periods.shape) for series in outcome))
