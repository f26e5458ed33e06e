"""Schaefer's annual biomass dynamics (Jarrett et al. 2023, factsheet 2, eq 19)."""

import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

import prawnstock.numerics.double_precision  # noqa: F401

_SMALLEST = 1e-3


def next_depletion(depletion: Array, r: ArrayLike, catch_over_k: ArrayLike) -> Array:
    """Next year's B/K, after this year's catch. Near 0 it bends, so that it stays positive."""
    plain = depletion + r * depletion * (1 - depletion) - catch_over_k
    return (plain + jnp.sqrt(plain**2 + _SMALLEST**2)) / 2
