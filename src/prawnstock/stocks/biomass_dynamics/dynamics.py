"""Annual biomass dynamics: Schaefer's, and Pella and Tomlinson's, of which it is a case.

The first is eq. 19 of Jarrett et al. (2023), factsheet 2. The second has the form of Winker et al.
(2018), whose shape n is 2 for Schaefer's curve and 1 for Fox's.
"""

import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

import prawnstock.numerics.double_precision  # noqa: F401

_SMALLEST = 1e-3


def next_depletion(
    depletion: Array, r: ArrayLike, catch_over_k: ArrayLike, shape: ArrayLike | None = None
) -> Array:
    """Next year's B/K, after this year's catch. Near 0 it bends, so that it stays positive."""
    if shape is None:  # in this order of terms, or rounding would change released chains
        surplus = r * depletion * (1 - depletion)
    else:
        surplus = r * depletion * _room(jnp.log(depletion), jnp.subtract(shape, 1))
    plain = depletion + surplus - catch_over_k
    return (plain + jnp.sqrt(plain**2 + _SMALLEST**2)) / 2


def b_msy_over_k(shape: ArrayLike) -> Array:
    """n^(1/(1−n)). FMSY is r/n."""
    excess, near = _beside_one(jnp.subtract(shape, 1))
    return jnp.exp(jnp.where(near, jnp.subtract(shape, 3) / 2, -jnp.log1p(excess) / excess))


def _room(log_depletion: Array, excess: Array) -> Array:
    """(1 − (B/K)^(n−1)) / (n − 1), which tends to −ln(B/K) as n tends to 1."""
    safe, near = _beside_one(excess)
    series = log_depletion * (1 + excess * log_depletion / 2)
    return -jnp.where(near, series, jnp.expm1(safe * log_depletion) / safe)


def _beside_one(excess: Array) -> tuple[Array, Array]:
    """n − 1 as a divisor, and where it is too small for one."""
    near = jnp.abs(excess) < 1e-5
    return jnp.where(near, 1.0, excess), near
