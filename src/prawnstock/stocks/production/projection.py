"""Projection at steady recruitment, and the effort that it takes."""

from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from prawnstock.stocks.production.dynamics import FLOOR_STARTS, Forcing, Outcome, State, Stock, run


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


def one_year(outlook: Outlook, fished_proportion: ArrayLike) -> tuple[State, Outcome]:
    """The first of those years, by period, with the state that it leaves."""
    forcing = Forcing(
        jnp.ones((1, 1)) * outlook.recruitment,
        outlook.availability,
        fished_proportion=fished_proportion * outlook.effort_shares,
    )
    state, outcome = run(outlook.stock, outlook.state, forcing)
    return state, Outcome(*(series[0] for series in outcome))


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
