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

import prawnstock.numerics.double_precision  # noqa: F401
from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.numerics.units import WEEKS_PER_YEAR

WEEKS = WEEKS_PER_YEAR
# The month of the year, from 0, of each week. In a year that starts in another month than January,
# the months' ends differ from these by at most three days.
MONTH_OF_WEEK = np.array(CALENDAR_YEAR.month_of_each_week) - 1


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


class WeeksBySex(NamedTuple):
    """A run of weeks in the form that is quickest to differentiate: no array has three axes."""

    numbers: tuple[Array, ...]
    """For each sex, by (week, size), at the start of the week."""
    survival: Array
    fishing: Array
    presence: Array
    """The week's mean numbers over those at its start."""

    def catch_t(self, mass_g: np.ndarray) -> Array:
        """By week."""
        biomass = sum(own * mass for own, mass in zip(self.numbers, mass_g, strict=True))
        return (self.fishing * self.presence * biomass) @ jnp.ones(mass_g.shape[1])

    def mean_numbers(self, weeks: ArrayLike | slice = slice(None)) -> Array:
        return self.presence[weeks, None] * jnp.stack([own[weeks] for own in self.numbers], axis=1)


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


def run_by_sex(
    known: Known, traits: Traits, carried: Array, recruits: Array, f: Array
) -> WeeksBySex:
    """Eqs 1 and 4-7, with the recruits and the fully selected fishing mortality of each week."""
    fishing = f[:, None] @ traits.selectivity[None]
    total = known.mortality + fishing
    survival = jnp.exp(-total)
    numbers = _follow(traits.growth, survival, carried, recruits)
    return WeeksBySex(numbers, survival, fishing, (1 - survival) / total)


def run(known: Known, traits: Traits, carried: Array, recruits: Array, f: Array) -> Weeks:
    """The same, with everything by (week, sex, size)."""
    weeks = run_by_sex(known, traits, carried, recruits, f)
    numbers, mean = jnp.stack(weeks.numbers, axis=1), weeks.mean_numbers()
    carried = jnp.einsum("gji,gi->gj", traits.growth, weeks.survival[-1] * numbers[-1])
    return Weeks(numbers, mean, weeks.fishing[:, None] * mean, carried)


def unfished(known: Known, traits: Traits, recruits: ArrayLike) -> Array:
    """What a year without fishing hands on, if it repeats for ever."""
    none = jnp.zeros(known.mass_g.shape)
    gained = run(known, traits, none, traits.pattern * recruits, jnp.zeros(WEEKS)).carried
    kept = jnp.linalg.matrix_power(jnp.exp(-known.mortality) * traits.growth, WEEKS)
    return jnp.linalg.solve(jnp.eye(kept.shape[-1]) - kept, gained[..., None])[..., 0]


def spawners(known: Known, mean_numbers: Array) -> Array:
    """Eq 8, by size, of numbers by (..., week, sex, size)."""
    return known.maturity * (known.spawning[:, None] * mean_numbers[..., 0, :]).sum(axis=-2)


def _recruited(carried: tuple[Array, ...], recruits: Array) -> tuple[Array, ...]:
    """Half are of each sex, and all are of the smallest size."""
    shares = 0.5 * (np.arange(carried[0].size) == 0)
    return tuple(own + recruits * shares for own in carried)


@jax.custom_jvp
def _follow(growth: Array, survival: Array, carried: Array, recruits: Array) -> tuple[Array, ...]:
    """N(t) = X s(t−1) N(t−1) + recruits(t), for each sex."""
    matrices = tuple(growth)

    def week(carried: tuple, now: tuple) -> tuple[tuple, tuple]:
        numbers = _recruited(carried, now[1])
        return tuple(x @ (now[0] * n) for x, n in zip(matrices, numbers, strict=True)), numbers

    return jax.lax.scan(week, tuple(carried), (survival, recruits))[1]


@_follow.defjvp
def _follow_changes(inputs: tuple, changes: tuple) -> tuple[tuple, tuple]:
    """The effect of a change in growth is one large matrix product, outside the loop.

    A loop that was differentiated step by step would add up a 41 × 41 matrix in every week.
    """
    (growth, survival, _, _), (d_growth, d_survival, d_carried, d_recruits) = inputs, changes
    matrices, numbers = tuple(growth), _follow(*inputs)
    regrown = tuple((survival * n) @ d_x.T for n, d_x in zip(numbers, d_growth, strict=True))

    def week(d_carried: tuple, now: tuple) -> tuple[tuple, tuple]:
        s, d_s, d_r, numbers, regrown = now
        d_numbers = _recruited(d_carried, d_r)
        sexes = zip(matrices, numbers, d_numbers, regrown, strict=True)
        return tuple(x @ (s * d_n + d_s * n) + more for x, n, d_n, more in sexes), d_numbers

    weeks = survival, d_survival, d_recruits, numbers, regrown
    return numbers, jax.lax.scan(week, tuple(d_carried), weeks)[1]


def weekly(values: list[float], fishing_year: FishingYear = CALENDAR_YEAR) -> np.ndarray:
    """A setting that is given by calendar month, or by week of the fishing year."""
    months = np.array(fishing_year.month_of_each_week) - 1
    return np.array(values, float)[months if len(values) == 12 else slice(None)]
