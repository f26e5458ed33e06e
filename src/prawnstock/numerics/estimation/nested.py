"""The Laplace approximation for a model that is cheap once its fixed effects are given.

It is the marginal likelihood of `laplace`, whose gradient costs a whole Hessian for each fixed
effect. Here the model supplies the random effects' Hessian, and one reverse pass does for all.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import jax
import numpy as np
from jax import Array
from scipy import linalg

from prawnstock.numerics.estimation.interface import Fit, Parameters
from prawnstock.numerics.estimation.optimise import bounded_names, positive_inverse

_MOST_MODE_STEPS, _AT_MODE = 80, 1e-13
_CURVATURE_STEP, _ROUNDING = 1e-5, 1e-7
_MOST_HALVINGS, _STEPS_TO_A_HESSIAN = 20, 60


class Conditional(Protocol):
    """The joint objective as a function of the random effects alone. A JAX pytree."""

    def objective(self, u: Array) -> dict[str, Array]: ...

    def curvature(self, u: Array) -> Array:
        """The exact Hessian of the total."""
        ...


class NestedModel(Protocol):
    @property
    def integrated(self) -> float:
        """1 to integrate the random effects out, and 0 to maximise over them."""
        ...

    def given(self, theta: Array) -> Conditional: ...


@dataclass(frozen=True)
class NestedFit(Fit):
    """`x` and `covariance` are of the fixed effects, followed by the random ones."""

    curvature: np.ndarray | None = None
    """The marginal Hessian, NaN for held parameters. It speeds a fit to like data."""


class _Point(NamedTuple):
    theta: np.ndarray
    u: np.ndarray
    value: float
    gradient: np.ndarray
    spread: np.ndarray
    """The covariance of `u`, given `theta`."""


def _total(u: Array, given: Conditional) -> Array:
    return jax.numpy.stack(list(given.objective(u).values())).sum()


@jax.jit
def _given(model: NestedModel, theta: Array) -> Conditional:
    return model.given(theta)


@jax.jit
def _quadratic(u: Array, given: Conditional) -> tuple[Array, Array, Array]:
    return *jax.value_and_grad(_total)(u, given), given.curvature(u)


@jax.jit
@jax.grad
def _slopes(theta: Array, model: NestedModel, u: Array, spread: Array) -> Array:
    """A Newton step from the mode moves as the mode does, and d ln|H| = tr(H⁻¹ dH)."""
    given = model.given(theta)
    moved = u - spread @ jax.grad(_total)(u, given)
    return _total(moved, given) + model.integrated * (spread * given.curvature(moved)).sum() / 2


def _mode(given: Conditional, u: np.ndarray) -> tuple[np.ndarray, float, np.ndarray] | None:
    """By Levenberg and Marquardt's damping. Returns the mode, its value and the Hessian's root."""
    (value, gradient, curvature), damping = map(np.asarray, _quadratic(u, given)), 0.0
    for _ in range(_MOST_MODE_STEPS):
        if not np.isfinite(value + curvature.sum()):
            break
        try:
            root = linalg.cholesky(curvature + damping * np.eye(u.size), check_finite=False)
        except linalg.LinAlgError:
            damping = max(10 * damping, 1.0)
            continue
        step = linalg.cho_solve((root, False), gradient, check_finite=False)
        if not damping and step @ gradient < _AT_MODE:
            return u - step, float(value), root
        trial = u - step / max(1.0, np.abs(step).max() / 2)
        found = [np.asarray(part) for part in _quadratic(trial, given)]
        if found[0] <= value + _ROUNDING:
            u, (value, gradient, curvature), damping = trial, found, damping / 10 * (damping > 1)
        else:
            damping = max(10 * damping, 1.0)
    return None


def _at(model: NestedModel, theta: np.ndarray, u: np.ndarray, most: float) -> _Point | None:
    """None unless there is a mode, and the marginal objective is at most so much."""
    if (mode := _mode(_given(model, theta), u)) is None:
        return None
    u, value, root = mode
    value += float(model.integrated) * np.log(np.diag(root)).sum()
    if value > most:
        return None
    spread = linalg.cho_solve((root, False), np.eye(u.size), check_finite=False)
    gradient = np.asarray(_slopes(theta, model, u, spread))
    return _Point(theta, u, value, gradient, spread) if np.isfinite(gradient).all() else None


def _differences(
    model: NestedModel, point: _Point, which: np.ndarray, known: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The marginal Hessian with these rows filled in, and how the mode follows each."""
    size = point.theta.size
    curvature = np.full((size, size), np.nan) if known is None else known.copy()
    follow = np.zeros((point.u.size, size))
    for i in np.flatnonzero(which):
        theta = point.theta + _CURVATURE_STEP * (np.arange(size) == i)
        if near := _at(model, theta, point.u, np.inf):
            curvature[i] = curvature[:, i] = (near.gradient - point.gradient) / _CURVATURE_STEP
            follow[:, i] = (near.u - point.u) / _CURVATURE_STEP
    return curvature, follow


def _descend(
    model: NestedModel,
    point: _Point,
    parameters: Parameters,
    curvature: np.ndarray,
    steps: int,
    tolerance: float,
) -> _Point:
    """BFGS from this Hessian, made positive definite. It stops at a bound."""
    free = parameters.free
    bends, axes = np.linalg.eigh(np.nan_to_num(curvature[np.ix_(free, free)]))
    inverse = axes / np.abs(bends).clip(min=0.1) @ axes.T
    for _ in range(steps):
        gradient = point.gradient[free]
        if np.abs(gradient).max() < tolerance or bounded_names(parameters, point.theta):
            break
        step = -inverse @ gradient
        step /= max(1.0, np.abs(step).max())
        for _ in range(_MOST_HALVINGS):
            theta = point.theta.copy()
            theta[free] += step
            if trial := _at(model, theta, point.u, point.value + step @ gradient / 1e4 + _ROUNDING):
                break
            step /= 2
        else:
            break
        change, point = trial.gradient[free] - gradient, trial
        if (bend := step @ change) > 0:
            turn = np.eye(step.size) - np.outer(step, change) / bend
            inverse = turn @ inverse @ turn.T + np.outer(step, step) / bend
    return point


def fit_nested(
    model: NestedModel,
    parameters: Parameters,
    u: np.ndarray,
    curvature: np.ndarray | None = None,
    errors: bool = True,
    max_iterations: int = 600,
    tolerance: float = 1e-4,
) -> NestedFit:
    """`parameters` are the fixed effects, and `u` starts the random ones. The best start is kept.

    Without `errors` there is no covariance, which saves a gradient for each parameter.
    """
    model, free, found = jax.device_put(model), parameters.free, []
    for start in parameters.starts:
        point, known = _at(model, start, u, np.inf), curvature
        if point is None:
            continue
        for done in range(0, max_iterations, _STEPS_TO_A_HESSIAN):
            lacking = free if known is None else free & np.isnan(np.diag(known))
            bends = _differences(model, point, lacking, known)[0]
            before, steps = point, min(_STEPS_TO_A_HESSIAN, max_iterations - done)
            point = _descend(model, point, parameters, bends, steps, tolerance)
            stuck = (point is before and known is None) or bounded_names(parameters, point.theta)
            if stuck or np.abs(point.gradient[free]).max() < tolerance:
                break
            known = None
        found.append(point)
    if not found:
        return NestedFit(np.append(parameters.starts[0], u), np.nan, np.inf, [], None)
    best, covariance = min(found, key=lambda point: point.value), None
    if errors:
        curvature, follow = _differences(model, best, free)
        if (inverse := positive_inverse(curvature[np.ix_(free, free)])) is not None:
            moves = np.vstack([np.eye(free.size), follow])[:, free]
            covariance = moves @ inverse @ moves.T
            covariance[free.size :, free.size :] += best.spread
    return NestedFit(
        np.append(best.theta, best.u),
        best.value,
        float(np.abs(best.gradient[free]).max()),
        bounded_names(parameters, best.theta),
        covariance,
        curvature=curvature,
    )
