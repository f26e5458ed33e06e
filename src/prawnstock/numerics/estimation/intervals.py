"""Hessian-based intervals for derived quantities, by the delta method."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import jax
import numpy as np
from jax import Array

from prawnstock.numerics.normal import z_of

Scale = Literal["log", "natural", "signed"]
Derive = Callable[[Any, Array], dict[str, Array]]


@dataclass(frozen=True)
class Estimate:
    """A derived quantity of any shape, with its standard error."""

    value: np.ndarray
    se: np.ndarray
    jacobian: np.ndarray
    """Derivatives by each parameter, on a last axis."""

    def interval(self, level: float, scale: Scale) -> tuple[np.ndarray, np.ndarray]:
        """Limits that are symmetric on the given scale. `natural` stops at zero."""
        reach = z_of(level) * self.se
        if scale == "log":
            factor = np.exp(reach / np.where(self.value > 0, self.value, np.inf))
            return self.value / factor, self.value * factor
        lower = self.value - reach
        return (np.maximum(lower, 0.0) if scale == "natural" else lower), self.value + reach


def _linearise(derive: Derive, model: Any, x: Array) -> tuple[dict[str, Array], dict[str, Array]]:
    def twice(x: Array) -> tuple[dict[str, Array], dict[str, Array]]:
        values = derive(model, x)
        return values, values

    return jax.jacfwd(twice, has_aux=True)(x)


_optimised = jax.jit(_linearise, static_argnums=0)
_unoptimised = jax.jit(
    _linearise, static_argnums=0, compiler_options={"xla_backend_optimization_level": 0}
)


def delta_method(
    derive: Derive, model: Any, x: np.ndarray, covariance: np.ndarray, light: bool = False
) -> dict[str, Estimate]:
    """Carry the covariance of `x` through `derive(model, x)`, with exact derivatives.

    A `light` calculation takes milliseconds, so its code is not optimised, which halves the
    time to compile it.
    """
    jacobians, values = (_unoptimised if light else _optimised)(derive, model, x)
    estimates = {}
    for name, value in values.items():
        jacobian = np.asarray(jacobians[name], dtype=float)
        variance = ((jacobian @ covariance) * jacobian).sum(axis=-1)
        estimates[name] = Estimate(np.asarray(value), np.sqrt(np.maximum(variance, 0)), jacobian)
    return estimates
