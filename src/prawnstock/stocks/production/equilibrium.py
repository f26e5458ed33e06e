"""The unfished stock.

With seasonal spawning, eqs 12 and 13 of Plagányi et al. (2022) are not an equilibrium of the
dynamics. This module finds the cycle that is: the one whose annual spawning biomass is K, with
steepness defined on annual recruitment. It is solved once for K = 1 and scales with K.
"""

import json
from functools import lru_cache, partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.typing import ArrayLike

import prawnstock.numerics.double_precision  # noqa: F401
from prawnstock.errors import SettingsError
from prawnstock.numerics.units import WEEKS_PER_YEAR
from prawnstock.stocks.production.dynamics import State, Stock, recruits_from
from prawnstock.stocks.production.settings import BiologySettings, Growth

_SWEEPS = 2000
_NODES = 56


class Unfished(NamedTuple):
    """A stock, and its unfished state at the start of a year."""

    stock: Stock
    state: State

    def scaled(self, k_t: ArrayLike) -> "Unfished":
        """The same stock with `k_t` times the biomass."""
        factor = k_t if self.stock.gamma is None else jnp.power(k_t, self.stock.gamma)
        stock = self.stock._replace(alpha=self.stock.alpha * factor, beta=self.stock.beta * factor)
        return Unfished(stock, State(self.state.survivors * k_t, self.state.spawned_t * k_t))


class SteepnessCurve(NamedTuple):
    """The unit stock as a Chebyshev series in steepness, so that a fit need not solve for it."""

    low: float
    high: float
    coefficients: np.ndarray
    """Of the logs of α, β, the survivors and the spawned biomasses."""

    def at(self, unit: Unfished, steepness: Array) -> Unfished:
        angle = jnp.arccos((2 * steepness - self.low - self.high) / (self.high - self.low))
        values = jnp.exp(jnp.cos(angle * jnp.arange(len(self.coefficients))) @ self.coefficients)
        stock = unit.stock._replace(alpha=values[0], beta=values[1])
        return Unfished(stock, State(values[2], values[3:]))


def steepness_curve(biology: BiologySettings) -> SteepnessCurve:
    """Over nearly all the steepness that the curve's shape allows."""
    low, high = 0.22, 0.2 + 0.975 * (0.2 ** (1 - min(biology.recruitment_shape, 1)) - 0.2)
    nodes = np.polynomial.chebyshev.chebpts1(_NODES)
    values = []
    for steepness in low + (nodes + 1) / 2 * (high - low):
        stock, state = unit_stock(biology.model_copy(update={"steepness": float(steepness)}))
        values.append(np.hstack([stock.alpha, stock.beta, *state]))
    logs = np.log(np.maximum(values, 1e-300))
    return SteepnessCurve(low, high, np.polynomial.chebyshev.chebfit(nodes, logs, _NODES - 1))


def flat_curve(biology: BiologySettings) -> SteepnessCurve:
    """The same shape of series, for a steepness that is held."""
    stock, state = unit_stock(biology)
    logs = np.log(np.maximum(np.hstack([stock.alpha, stock.beta, *state]), 1e-300))
    return SteepnessCurve(0.0, 1.5, np.outer(np.arange(_NODES) == 0, logs))


def mass_g(biology: BiologySettings) -> np.ndarray:
    """The mass of one prawn in each period (Plagányi et al. 2022, Appendix 2)."""
    growth = biology.growth
    age = np.array(growth.age_days) - growth.t0_days
    l_infinity_mm, kappa_per_day = growth.curve
    length_mm = l_infinity_mm * (1 - np.exp(-kappa_per_day * age))
    return growth.mass_coefficient * length_mm**growth.mass_exponent


def unit_stock(biology: BiologySettings) -> Unfished:
    """The unfished stock whose annual spawning biomass is one tonne."""
    return _unit_stock(biology.model_dump_json())


@lru_cache(maxsize=256)
def _unit_stock(settings: str) -> Unfished:
    values = json.loads(settings)  # unchecked, since a profile may go beyond the allowed range
    biology = BiologySettings.model_construct(**values | {"growth": Growth(**values["growth"])})
    weeks = WEEKS_PER_YEAR / len(biology.spawning)
    unfished, residual = _solve(
        mass_g(biology),
        np.array(biology.spawning),
        np.exp(-biology.natural_mortality_per_week * weeks),
        float(biology.steepness),
        None if biology.recruitment_shape == 1 else biology.recruitment_shape,
        biology.recruitment_lag_periods,
    )
    if not residual < 1e-10:
        raise SettingsError(
            "biology: no unfished equilibrium was found. Check the spawning pattern, "
            "the recruitment lag and shape, steepness and natural mortality."
        )
    return unfished


@partial(jax.jit, static_argnames="lag")
def _solve(
    mass: Array, spawning: Array, survival: Array, steepness: Array, gamma: Array | None, lag: int
) -> tuple[Unfished, Array]:
    periods = mass.size
    index = jnp.arange(periods)
    # Numbers in each period of an endless cycle, for each recruit that enters in each period.
    accumulated = survival ** ((index[:, None] - index) % periods) / (1 - survival**periods)

    def numbers_per_alpha(shares: Array, log_beta: Array) -> Array:
        return accumulated @ recruits_from(jnp.roll(shares, lag), 1.0, jnp.exp(log_beta), gamma)

    def steepness_error(log_beta: Array, shares: Array) -> Array:
        depleted = recruits_from(0.2 * shares, 1.0, jnp.exp(log_beta), gamma).sum()
        return depleted / recruits_from(shares, 1.0, jnp.exp(log_beta), gamma).sum() - steepness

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
    stock = Stock(mass, spawning, survival, alpha, jnp.exp(log_beta), gamma)
    state = State(alpha * numbers[-1] * survival, shares[jnp.arange(-lag, 0) % periods])
    return Unfished(stock, state), residuals[-1]
