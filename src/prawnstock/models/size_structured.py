"""The weekly model by sex and size (Jarrett et al. 2023, factsheet 2, eqs 1-10).

Numbers are in millions and individual mass is in grams, so biomass is in tonnes. Arrays of numbers
end in (sex, size), with females first.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.scipy.special import ndtr
from jax.typing import ArrayLike

from prawnstock.units import WEEKS_PER_YEAR

WEEKS = WEEKS_PER_YEAR
_MONTH_ENDS = np.cumsum([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
# The month, from 0, of each week's middle day.
MONTH_OF_WEEK = np.searchsorted(_MONTH_ENDS, 7 * np.arange(WEEKS) + 4)


class Known(NamedTuple):
    """What is taken as known of a species."""

    lengths: np.ndarray
    """The middle of each 1 mm class."""
    mortality: float
    mass_g: np.ndarray
    maturity: np.ndarray
    spawning: np.ndarray
    """By week, summing to 1."""
    catchability: np.ndarray
    """(week, strategy): q times availability."""
    late: np.ndarray
    """Whether a week's recruits belong to the next biological year."""


class Traits(NamedTuple):
    """What the fit estimates of a species, besides each year's recruitment."""

    growth: Array
    """(sex, to, from), for one week."""
    selectivity: Array
    pattern: Array
    """Each week's share of a biological year's recruits."""


class Weeks(NamedTuple):
    """A run of weeks."""

    numbers: Array
    """At the start of each."""
    mean_numbers: Array
    caught: Array
    carried: Array
    """What the last week hands on, before the next recruits."""


def growth_matrix(lengths: ArrayLike, l_infinity: Array, kappa: Array, sigma: Array) -> Array:
    """Eqs 9 and 10, for each sex. The end classes keep what would pass them."""
    lengths = jnp.asarray(lengths)
    means = lengths - (l_infinity[:, None] - lengths) * jnp.expm1(-kappa[:, None])
    below = ndtr((lengths[1:, None] - 0.5 - means[:, None, :]) / sigma[:, None, None])
    return jnp.diff(below, axis=1, prepend=0.0, append=1.0)


def logistic(lengths: ArrayLike, half: ArrayLike, width: ArrayLike) -> Array:
    """It is 0.5 at `half`, and 0.95 at `half + width`."""
    return jax.nn.sigmoid(np.log(19) * jnp.subtract(lengths, half) / width)


def dome(lengths: ArrayLike, mode: ArrayLike, scale: ArrayLike) -> Array:
    """A gamma curve that is 1 at its mode."""
    return jnp.exp((mode * (jnp.log(jnp.divide(lengths, mode)) + 1) - lengths) / scale)


def weekly_pattern(monthly: ArrayLike) -> Array:
    """Each month's share, divided equally among its weeks."""
    return (jnp.asarray(monthly) / np.bincount(MONTH_OF_WEEK))[MONTH_OF_WEEK]


def weekly_recruits(known: Known, traits: Traits, annual: Array) -> Array:
    """Eqs 2 and 3, by (year, week). `annual` has one year more."""
    return traits.pattern * jnp.where(known.late, annual[1:, None], annual[:-1, None])


def run(known: Known, traits: Traits, carried: Array, recruits: Array, f: Array) -> Weeks:
    """Eqs 1 and 4-7, with the recruits and the fully selected fishing mortality of each week."""
    fishing = (f[:, None] * traits.selectivity)[:, None, :]
    total = known.mortality + fishing
    survival = jnp.exp(-total)
    arrivals = recruits[:, None, None] * jnp.zeros_like(carried).at[:, 0].set(0.5)
    numbers = _follow(traits.growth, survival, arrivals.at[0].add(carried))
    mean = (1 - survival) / total * numbers
    return Weeks(numbers, mean, fishing * mean, _grow(traits.growth, survival[-1] * numbers[-1]))


def unfished(known: Known, traits: Traits, recruits: ArrayLike) -> Array:
    """What a year without fishing hands on, if it repeats for ever."""
    none = jnp.zeros(known.mass_g.shape)
    gained = run(known, traits, none, traits.pattern * recruits, jnp.zeros(WEEKS)).carried
    kept = jnp.linalg.matrix_power(jnp.exp(-known.mortality) * traits.growth, WEEKS)
    return jnp.linalg.solve(jnp.eye(kept.shape[-1]) - kept, gained[..., None])[..., 0]


def spawners(known: Known, mean_numbers: Array) -> Array:
    """Eq 8, by size, of numbers by (..., week, sex, size)."""
    return known.maturity * (known.spawning[:, None] * mean_numbers[..., 0, :]).sum(axis=-2)


def _grow(growth: Array, numbers: Array) -> Array:
    return jnp.einsum("gji,...gi->...gj", growth, numbers)


def _follow(growth: Array, survival: Array, arrivals: Array) -> Array:
    """N(t) = X s(t−1) N(t−1) + arrivals(t).

    As a linear system, its derivatives cost one more such loop and one large matrix product. A
    loop that was differentiated step by step would add up a 41 × 41 matrix in every week.
    """

    def arrivals_of(numbers: Array) -> Array:
        return numbers.at[1:].add(-_grow(growth, survival * numbers)[:-1])

    def forwards(_: object, arrivals: Array) -> Array:
        def week(carried: Array, now: tuple[Array, Array]) -> tuple[Array, Array]:
            numbers = carried + now[1]
            return _grow(growth, now[0] * numbers), numbers

        return jax.lax.scan(week, jnp.zeros_like(arrivals[0]), (survival, arrivals))[1]

    def backwards(_: object, worth: Array) -> Array:
        back = growth.swapaxes(1, 2)

        def week(later: Array, now: tuple[Array, Array]) -> tuple[Array, Array]:
            total = now[1] + now[0] * _grow(back, later)
            return total, total

        return jax.lax.scan(week, jnp.zeros_like(worth[0]), (survival, worth), reverse=True)[1]

    return jax.lax.custom_linear_solve(arrivals_of, arrivals, forwards, backwards)


def weekly(values: list[float]) -> np.ndarray:
    """A setting that is given by month or by week."""
    return np.array(values, float)[MONTH_OF_WEEK if len(values) == 12 else slice(None)]
