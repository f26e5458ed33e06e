"""What a fit predicts of its data, and where it leaves the stocks."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.review.regional.model import RegionalModel, Traits
from prawnstock.stocks.delay_difference import Survivors


class State(NamedTuple):
    traits: Traits
    catch_t: Array
    """(region, year, week)."""
    length_shares: Array | None
    recapture_mm: Array | None
    deviations: Array
    """Of recruitment, by (region, year)."""
    spawners: Array
    unfished_spawners: Array
    left: Survivors
    left_by_age: Array
    """(region, age in the next week, less 1). Without a growth curve there is one age."""


@jax.jit
def _state(model: RegionalModel, x: Array) -> State:
    theta, u = jnp.split(x, [model.prior_mean.size])
    traits, recruits, terms = model.traits(x), model.recruits(x), model.given(theta).terms
    stocks, regions = model.stocks(traits), jnp.arange(len(recruits))
    weeks = stocks.responses.history(recruits)
    left = Survivors(*jnp.einsum("rsc,rc->sr", stocks.responses.last, recruits))
    by_age, recapture_mm = left.numbers[:, None], None
    if model.samples is not None and traits.growth is not None:
        last = jnp.full(regions.size, model.catch_t[0].size - 1)
        numbers, born = model.at_age(traits, stocks, regions, last)
        by_age = numbers * recruits[regions[:, None], born.clip(min=0)]
        by_age *= jnp.exp(-stocks.total_mortality[:, -1, -1:])
        tags = model.samples.tags
        recapture_mm = traits.growth.after(tags.sex, tags.release_mm, tags.weeks)[0]
    return State(
        traits,
        weeks.catch_t,
        terms["lengths"].shares(u) if "lengths" in terms else None,  # type: ignore[union-attr]
        recapture_mm,
        terms["recruitment"].deviations(u).reshape(recruits.shape),  # type: ignore[union-attr]
        weeks.numbers @ model.spawning,
        stocks.unfished_spawners,
        left,
        by_age,
    )


def state_of(model: RegionalModel, x: np.ndarray) -> State:
    return jax.tree.map(np.asarray, _state(model, x))
