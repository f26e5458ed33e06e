"""Newton's method, for a fit that starts near its answer."""

from typing import NamedTuple

import jax
import numpy as np
from scipy import linalg

from prawnstock.numerics.estimation.interface import Fit, Model, Parameters
from prawnstock.numerics.estimation.optimise import (
    bounded_names,
    fit,
    hessian,
    padded,
    positive_inverse,
    value_and_gradient,
)

_MOST_STEPS = 60


class Mode(NamedTuple):
    """A point where the gradient vanishes in the parameters that were moved."""

    x: np.ndarray
    value: float
    gradient: np.ndarray
    curvature: np.ndarray


def joint(x: np.ndarray, model: Model) -> tuple[float, np.ndarray]:
    value, gradient = value_and_gradient(x, model)
    return float(value), np.asarray(gradient)


def find_mode(
    model: Model, x: np.ndarray, moving: np.ndarray, tolerance: float = 1e-8
) -> Mode | None:
    """Move the parameters at these positions, downhill even where the objective is not convex."""
    (value, gradient), block = joint(x, model), np.ix_(moving, moving)
    for _ in range(_MOST_STEPS):
        curvature = np.asarray(hessian(x, model))
        if not np.isfinite([value, curvature.sum()]).all():
            break
        if np.abs(gradient[moving]).max(initial=0) < tolerance:
            return Mode(x, value, gradient, curvature)
        step = np.zeros(x.size)
        try:
            step[moving] = linalg.cho_solve(linalg.cho_factor(curvature[block]), gradient[moving])
        except linalg.LinAlgError:
            bends, axes = np.linalg.eigh(curvature[block])
            step[moving] = axes @ (gradient[moving] @ axes / np.abs(bends).clip(min=1.0))
        for halvings in range(25):
            trial = x - step / 2**halvings
            trial_value, trial_gradient = joint(trial, model)
            if trial_value <= value + 1e-11 * (abs(value) + 1):
                break
        x, value, gradient = trial, trial_value, trial_gradient
    return None


def approach_mode(model: Model, x: np.ndarray, moving: np.ndarray, root: np.ndarray) -> np.ndarray:
    """Steps with the Cholesky factor of a nearby Hessian, for as long as each halves the gradient.

    They cost a tenth of Newton's.
    """
    gradient = joint(x, model)[1][moving]
    while 1e-10 < (largest := np.abs(gradient).max(initial=0)) < np.inf:
        trial = x.copy()
        trial[moving] -= linalg.cho_solve((root, False), gradient)
        gradient = joint(trial, model)[1][moving]
        if not np.abs(gradient).max() < largest / 2:
            break
        x = trial
    return x


def refit(model: Model, parameters: Parameters, start: np.ndarray) -> Fit:
    """It falls back to `fit` if Newton's method fails or leaves the bounds."""
    free = np.flatnonzero(parameters.free)
    mode = find_mode(jax.device_put(model), start, free, 1e-5)
    if mode is None or bounded_names(parameters, mode.x):
        return fit(model, parameters.starting_at(start))
    covariance = padded(positive_inverse(mode.curvature[np.ix_(free, free)]), parameters.free)
    return Fit(mode.x, mode.value, float(np.abs(mode.gradient[free]).max()), [], covariance)
