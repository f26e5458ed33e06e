"""Penalised maximum likelihood with exact gradients and Hessians."""

import jax
import numpy as np
from jax import Array
from scipy import linalg, optimize

from prawnstock.numerics.estimation.interface import Fit, Model, Parameters

_NEWTON_STEPS = 8


def total_objective(x: Array, model: Model) -> Array:
    """The sum of the model's components."""
    return jax.numpy.stack(list(model.objective(x).values())).sum()


value_and_gradient = jax.jit(jax.value_and_grad(total_objective))


@jax.jit
def hessian(x: Array, model: Model) -> Array:
    """Exact second derivatives of the total objective."""
    return jax.hessian(total_objective)(x, model)


@jax.jit
def _evaluate(model: Model, x: Array) -> tuple[dict[str, Array], dict[str, Array]]:
    return model.derived(x), model.objective(x)


def evaluate(model: Model, x: np.ndarray) -> dict[str, np.ndarray]:
    """The derived quantities, without their errors."""
    return {name: np.asarray(value) for name, value in _evaluate(model, x)[0].items()}


def components(model: Model, x: np.ndarray) -> dict[str, float]:
    """The objective by component."""
    return {name: float(value) for name, value in _evaluate(model, x)[1].items()}


def fit(model: Model, parameters: Parameters, max_iterations: int = 2000) -> Fit:
    """Minimise by L-BFGS-B from each start, then finish the best result with Newton steps."""
    free, model = parameters.free, jax.device_put(model)
    lower, upper = parameters.lower[free], parameters.upper[free]

    def whole(z: np.ndarray) -> np.ndarray:
        x = parameters.starts[0].copy()
        x[free] = z
        return x

    def objective(z: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = value_and_gradient(whole(z), model)
        return float(value), np.asarray(gradient)[free]

    def inverse_hessian(z: np.ndarray) -> np.ndarray | None:
        return positive_inverse(np.asarray(hessian(whole(z), model))[np.ix_(free, free)])

    attempts = [
        optimize.minimize(
            objective,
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
    value, gradient = objective(z)
    inverse = inverse_hessian(z)
    for _ in range(min(_NEWTON_STEPS, max_iterations - best.nit)):
        if inverse is None or np.abs(gradient).max() < 1e-10:
            break
        trial = np.clip(z - inverse @ gradient, lower, upper)
        trial_value, trial_gradient = objective(trial)
        if not trial_value <= value + 1e-9:
            break
        z, value, gradient = trial, trial_value, trial_gradient
        inverse = inverse_hessian(z)

    return Fit(
        x=whole(z),
        objective=value,
        max_gradient=float(np.abs(gradient).max()),
        on_bound=bounded_names(parameters, whole(z)),
        covariance=padded(inverse, free),
    )


def bounded_names(parameters: Parameters, x: np.ndarray) -> list[str]:
    """The free parameters that lie on a bound."""
    at_bound = parameters.free & (np.minimum(x - parameters.lower, parameters.upper - x) < 1e-6)
    return [str(name) for name in np.array(parameters.names)[at_bound]]


def positive_inverse(matrix: np.ndarray) -> np.ndarray | None:
    """None unless the matrix is positive definite."""
    try:
        return linalg.cho_solve(linalg.cho_factor(matrix), np.eye(len(matrix)))
    except (linalg.LinAlgError, ValueError):  # ValueError: it holds NaN or infinity
        return None


def padded(covariance: np.ndarray | None, free: np.ndarray) -> np.ndarray | None:
    """The covariance of the free parameters, with zeros for those that are held."""
    if covariance is None:
        return None
    whole = np.zeros((free.size, free.size))
    whole[np.ix_(free, free)] = covariance
    return whole
