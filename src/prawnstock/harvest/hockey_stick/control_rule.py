"""Reference points and the hockey-stick rule (Plagányi et al. 2022, revision, 5.4 and 5.5)."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

import prawnstock.numerics.double_precision  # noqa: F401


class Rule(NamedTuple):
    """The constants of the rule."""

    mey_over_msy: float
    limit_over_msy: float
    first_breach_multiplier: float


class ReferencePoints(NamedTuple):
    """Spawning biomasses in tonnes."""

    b_mey: Array
    b_msy: Array
    b_lim: Array


@jax.jit
def reference_points(
    spawning_t: Array, is_reference_year: ArrayLike, rule: Rule
) -> ReferencePoints:
    """BMEY is the mean of the reference years; the others are fixed shares of it."""
    b_mey = jnp.mean(spawning_t, where=is_reference_year)
    b_msy = b_mey / rule.mey_over_msy
    return ReferencePoints(b_mey, b_msy, b_msy * rule.limit_over_msy)


def below_limit(b_over_bmsy: ArrayLike, rule: Rule) -> Array:
    """A stock exactly at BLIM has not breached it, however the division rounds."""
    return jnp.asarray(b_over_bmsy) < rule.limit_over_msy - 1e-12


def f_multiplier(b_over_bmsy: ArrayLike, rule: Rule, closes: ArrayLike = False) -> Array:
    """The share of the target F that may be fished.

    `closes` says whether a breach now would be the second in succession. A stock below the limit
    never gets more than one that is on it.
    """
    first_breach = jnp.minimum(rule.first_breach_multiplier, rule.limit_over_msy)
    after_breach = jnp.where(closes, 0.0, first_breach)
    return jnp.where(below_limit(b_over_bmsy, rule), after_breach, jnp.minimum(1.0, b_over_bmsy))
