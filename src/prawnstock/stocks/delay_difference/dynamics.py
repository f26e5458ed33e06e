"""The Deriso-Schnute delay-difference model.

Numbers are in millions and individual mass is in grams, so biomass is in tonnes.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.typing import ArrayLike

import prawnstock.numerics.double_precision  # noqa: F401
from prawnstock.stocks.production import floored


class Life(NamedTuple):
    """Growth and mortality over one period."""

    rho: float
    """Brody's growth coefficient."""
    recruit_g: float
    before_g: float
    """The mass one period before recruitment."""
    mortality: float

    @property
    def largest_g(self) -> float:
        return (self.recruit_g - self.rho * self.before_g) / (1 - self.rho)

    def over(self, periods: float) -> "Life":
        """The same life, with a step that is so many of these."""
        rho, largest_g = self.rho**periods, self.largest_g
        before_g = largest_g - (largest_g - self.recruit_g) / rho
        return Life(rho, self.recruit_g, before_g, self.mortality * periods)


class Survivors(NamedTuple):
    """What one period hands to the next."""

    biomass_t: Array
    """s(t−1) B(t−1)."""
    earlier_t: Array
    """s(t−1) [s(t−2) B(t−2) + w(r−1) R(t−1)]: what those prawns weighed a period before."""
    numbers: Array


class Period(NamedTuple):
    """What happened in a period. Biomass and numbers are at its start."""

    biomass_t: Array
    numbers: Array
    catch_t: Array
    mean_biomass_t: Array
    harvest_sought: Array


def season_of(peak: float, concentration: float) -> np.ndarray:
    """A von Mises curve as κ(cos μ, sin μ), which has no seam at the new year to trap a fit.

    The peak is a share of the year.
    """
    return concentration * np.array([np.cos(2 * np.pi * peak), np.sin(2 * np.pi * peak)])


def seasonal_shares(season: ArrayLike, periods: int) -> Array:
    """That curve at the middle of each period, summing to 1."""
    angles = 2 * np.pi * (np.arange(periods) + 0.5) / periods
    return jax.nn.softmax(jnp.dot(season, np.array([np.cos(angles), np.sin(angles)])))


def fished_by_effort(life: Life, biomass_t: Array, f: Array) -> tuple[Array, ...]:
    """Survival, catch, mean biomass and the share taken, by Baranov's equation."""
    total = life.mortality + f
    mean = -jnp.expm1(-total) / total
    return jnp.exp(-total), f * mean * biomass_t, mean * biomass_t, f * mean


def fished_by_share(life: Life, biomass_t: Array, share: Array) -> tuple[Array, ...]:
    """The same when a share of the stock is taken in the middle of the period."""
    half, taken = jnp.exp(-life.mortality / 2), floored(share)
    return (
        half**2 * (1 - taken),
        taken * half * biomass_t,
        (1 - taken / 2) * half * biomass_t,
        share,
    )


def step(
    life: Life, left: Survivors, recruits: Array, fishing: Array, driver: str
) -> tuple[Survivors, Period]:
    """`fishing` is a `catch` in tonnes, a `share` of the stock, or the F of an `effort`."""
    biomass_t = (
        (1 + life.rho) * left.biomass_t - life.rho * left.earlier_t + life.recruit_g * recruits
    )
    numbers = left.numbers + recruits
    if driver == "catch":
        fishing = fishing / (biomass_t * jnp.exp(-life.mortality / 2))
    survival, *outcome = (fished_by_effort if driver == "effort" else fished_by_share)(
        life, biomass_t, fishing
    )
    after = Survivors(
        survival * biomass_t,
        survival * (left.biomass_t + life.before_g * recruits),
        survival * numbers,
    )
    return after, Period(biomass_t, numbers, *outcome)


def equilibrium(life: Life, recruits: Array, survival: Array) -> Survivors:
    """The survivors of each period of a year that repeats for ever."""

    def cycle(kept: Array) -> Array:
        """Of x(t) = kept(t) [x(t−1) + recruits(t)]."""
        logs = jnp.cumsum(jnp.log(kept))
        since = logs[:, None] - (logs - jnp.log(kept))
        wrapped = jnp.where(jnp.tri(kept.size, dtype=bool), since, since + logs[-1])
        return jnp.exp(wrapped) @ recruits / -jnp.expm1(logs[-1])

    # Each prawn's shortfall from the largest mass shrinks by ρ in a period.
    numbers, shortfall = cycle(survival), cycle(life.rho * survival) / life.rho
    masses = (
        life.largest_g * numbers - (life.largest_g - mass) * shortfall
        for mass in (life.recruit_g, life.before_g)
    )
    return Survivors(*masses, numbers)  # type: ignore[call-arg]
