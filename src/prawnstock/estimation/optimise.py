"""Penalised maximum likelihood with exact gradients and Hessians."""

from dataclasses import dataclass

import jax
import numpy as np
from jax import Array
from scipy import linalg, optimize

from prawnstock.estimation.interface import Model, Parameters

_NEWTON_STEPS = 8


@dataclass(frozen=True)
class Fit:
    """Where the optimiser stopped. Whether that is good enough is for the caller to judge."""

    x: np.ndarray
    objective: float
    max_gradient: float
    on_bound: list[str]
    covariance: np.ndarray | None
    """The inverse Hessian, zero for held parameters; None if it is not positive definite."""


def total_objective(x: Array, model: Model) -> Array:
    """The sum of the model's components."""
    return jax.numpy.stack(list(model.objective(x).values())).sum()


value_and_gradient = jax.jit(jax.value_and_grad(total_objective))


@jax.jit
def hessian(x: Array, model: Model) -> Array:
    """Exact second derivatives of the total objective."""
    return jax.hessian(total_objective)(x, model)


def fit(model: Model, parameters: Parameters, max_iterations: int = 2000) -> Fit:
    """Minimise by L-BFGS-B from each start, then finish the best result with Newton steps."""
    free = parameters.free
    lower, upper = parameters.lower[free], parameters.upper[free]

    def whole(z: np.ndarray) -> np.ndarray:
        x = parameters.starts[0].copy()
        x[free] = z
        return x

    def evaluate(z: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = value_and_gradient(whole(z), model)
        return float(value), np.asarray(gradient)[free]

    def inverse_hessian(z: np.ndarray) -> np.ndarray | None:
        return _inverse(np.asarray(hessian(whole(z), model))[np.ix_(free, free)])

    attempts = [
        optimize.minimize(
            evaluate,
            start[free],
            jac=True,
            method="L-BFGS-B",
            bounds=optimize.Bounds(lower, upper),
            options={"maxiter": max_iterations, "ftol": 1e-15, "gtol": 1e-6, "maxcor": 30},
        )
        for start in parameters.starts
    ]
    best = min(attempts, key=lambda attempt: np.nan_to_num(attempt.fun, nan=np.inf))
    z = best.x
    value, gradient = evaluate(z)
    inverse = inverse_hessian(z)
    for _ in range(min(_NEWTON_STEPS, max_iterations - best.nit)):
        if inverse is None or np.abs(gradient).max() < 1e-10:
            break
        trial = np.clip(z - inverse @ gradient, lower, upper)
        trial_value, trial_gradient = evaluate(trial)
        if not trial_value <= value + 1e-9:
            break
        z, value, gradient = trial, trial_value, trial_gradient
        inverse = inverse_hessian(z)

    covariance = None
    if inverse is not None:
        covariance = np.zeros((free.size, free.size))
        covariance[np.ix_(free, free)] = inverse
    at_bound = np.minimum(z - lower, upper - z) < 1e-6
    return Fit(
        x=whole(z),
        objective=value,
        max_gradient=float(np.abs(gradient).max()),
        on_bound=[str(name) for name in np.array(parameters.names)[free][at_bound]],
        covariance=covariance,
    )


def _inverse(matrix: np.ndarray) -> np.ndarray | None:
    try:
        return linalg.cho_solve(linalg.cho_factor(matrix), np.eye(len(matrix)))
    except (linalg.LinAlgError, ValueError):  # ValueError: it holds NaN or infinity
        return None
