"""The unfished stock.

With seasonal spawning, eqs 12 and 13 of Plagányi et al. (2022) are not an equilibrium of the
dynamics. This module finds the cycle that is: the one whose annual spawning biomass is K, with
steepness defined on annual recruitment. It is solved once for K = 1 and scales with K.
"""

from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.typing import ArrayLike

from prawnstock.errors import SettingsError
from prawnstock.models.production import State, Stock, recruits_from
from prawnstock.settings import BiologySettings

WEEKS_PER_YEAR = 52
_SWEEPS = 2000


class Unfished(NamedTuple):
    """A stock, and its unfished state at the start of a year."""

    stock: Stock
    state: State

    def scaled(self, k_t: ArrayLike) -> "Unfished":
        """The same stock with `k_t` times the biomass."""
        stock = self.stock._replace(alpha=self.stock.alpha * k_t, beta=self.stock.beta * k_t)
        return Unfished(stock, State(self.state.survivors * k_t, self.state.spawned_t * k_t))


def mass_g(biology: BiologySettings) -> np.ndarray:
    """The mass of one prawn in each period (Plagányi et al. 2022, Appendix 2)."""
    growth = biology.growth
    age = np.array(growth.age_days) - growth.t0_days
    length_mm = growth.l_infinity_mm * (1 - np.exp(-growth.kappa_per_day * age))
    return growth.mass_coefficient * length_mm**growth.mass_exponent


def unit_stock(biology: BiologySettings) -> Unfished:
    """The unfished stock whose annual spawning biomass is one tonne."""
    weeks = WEEKS_PER_YEAR / len(biology.spawning)
    unfished, residual = _solve(
        mass_g(biology),
        np.array(biology.spawning),
        np.exp(-biology.natural_mortality_per_week * weeks),
        biology.steepness,
        biology.recruitment_lag_periods,
    )
    if not residual < 1e-10:
        raise SettingsError(
            "biology: no unfished equilibrium was found. Check the spawning pattern, "
            "the recruitment lag, steepness and natural mortality."
        )
    return unfished


@partial(jax.jit, static_argnames="lag")
def _solve(
    mass: Array, spawning: Array, survival: Array, steepness: Array, lag: int
) -> tuple[Unfished, Array]:
    periods = mass.size
    index = jnp.arange(periods)
    # Numbers in each period of an endless cycle, for each recruit that enters in each period.
    accumulated = survival ** ((index[:, None] - index) % periods) / (1 - survival**periods)

    def numbers_per_alpha(shares: Array, log_beta: Array) -> Array:
        return accumulated @ recruits_from(jnp.roll(shares, lag), 1.0, jnp.exp(log_beta))

    def steepness_error(log_beta: Array, shares: Array) -> Array:
        depleted = recruits_from(0.2 * shares, 1.0, jnp.exp(log_beta)).sum()
        return depleted / recruits_from(shares, 1.0, jnp.exp(log_beta)).sum() - steepness

    def sweep(guess: tuple[Array, Array], _: None) -> tuple[tuple[Array, Array], Array]:
        """One Newton step for β, and half a step of the seasonal shares towards what they breed."""
        shares, log_beta = guess
        error, slope = jax.value_and_grad(steepness_error)(log_beta, shares)
        log_beta = log_beta + jnp.clip(error / jnp.abs(slope), -1.0, 1.0)
        bred = spawning * mass * numbers_per_alpha(shares, log_beta)
        change = bred / bred.sum() - shares
        return (shares + change / 2, log_beta), jnp.abs(change).max() + jnp.abs(error)

    start = (spawning / spawning.sum(), jnp.log(0.1))
    (shares, log_beta), residuals = jax.lax.scan(sweep, start, length=_SWEEPS)
    numbers = numbers_per_alpha(shares, log_beta)
    alpha = 1 / (spawning * mass * numbers).sum()
    stock = Stock(mass, spawning, survival, alpha, jnp.exp(log_beta))
    state = State(alpha * numbers[-1] * survival, shares[jnp.arange(-lag, 0) % periods])
    return Unfished(stock, state), residuals[-1]
