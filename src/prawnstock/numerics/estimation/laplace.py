"""Marginal likelihood by the Laplace approximation, as in TMB (Kristensen et al. 2016).

The random effects are integrated out around their mode. The third derivatives that this needs are
differences of exact Hessians, which cost far less than compiling them would.
"""

import contextlib
from dataclasses import dataclass

import jax
import numpy as np
from scipy import linalg, optimize

from prawnstock.numerics.estimation.interface import Fit, Model, Parameters
from prawnstock.numerics.estimation.newton import approach_mode, find_mode, joint
from prawnstock.numerics.estimation.optimise import bounded_names, hessian, positive_inverse

_MOST_ITERATIONS = 200
_SETTLED = 1e-4
# When a descent stops: near enough for Newton's method, or as near as rounding error allows.
_ROUGHLY = {"gtol": 1e-2, "ftol": 1e-6, "maxls": 8}
_FINELY = {"gtol": 1e-6, "ftol": 1e-13}
_NEWTON_STEPS, _NEWTON_SETTLED = 6, 2e-6
_SLOPE_STEP, _CURVATURE_STEP = 1e-6, 1e-3


class _NoMode(ArithmeticError):
    """The random effects have no usable mode at these fixed effects."""


@dataclass(frozen=True)
class _Point:
    """Fixed effects, with the random ones at their mode."""

    x: np.ndarray
    value: float
    gradient: np.ndarray
    follow: np.ndarray
    """(parameter, fixed effect): how `x` moves with each fixed effect."""
    curvature: np.ndarray
    """The joint objective's Hessian."""

    @property
    def unit(self) -> np.ndarray:
        """A rough standard error for each fixed effect."""
        return np.abs(np.diag(self.follow.T @ self.curvature @ self.follow)).clip(min=1.0) ** -0.5


class _Marginal:
    def __init__(self, model: Model, parameters: Parameters, quick: bool) -> None:
        random = np.zeros_like(parameters.free) if parameters.random is None else parameters.random
        self.model, self.quick = jax.device_put(model), quick
        self.random = np.flatnonzero(parameters.free & random)
        self.fixed = np.flatnonzero(parameters.free & ~random)
        self.block = np.ix_(self.random, self.random)

    def _root(self, curvature: np.ndarray) -> np.ndarray:
        try:
            return linalg.cholesky(curvature[self.block])
        except (linalg.LinAlgError, ValueError):
            raise _NoMode from None

    def at(self, theta: np.ndarray, near: _Point | np.ndarray, sloped: bool = True) -> _Point:
        """The search for the mode starts from a whole `x`, or from another point.

        Unless `sloped`, the gradient is left unknown, which halves the work.
        """
        x = near
        if isinstance(near, _Point):
            # Far from that point, following the mode's slope does more harm than staying.
            moved, still = near.x + near.follow @ (theta - near.x[self.fixed]), near.x.copy()
            still[self.fixed] = theta
            x = min(
                moved,
                still,
                key=lambda start: np.nan_to_num(joint(start, self.model)[0], nan=np.inf),
            )
            if self.quick:
                x = approach_mode(self.model, x, self.random, self._root(near.curvature))
        assert isinstance(x, np.ndarray)
        if (mode := find_mode(self.model, x, self.random)) is None:
            raise _NoMode
        x, value, gradient, curvature = mode
        root = self._root(curvature)
        follow = np.eye(x.size)[:, self.fixed]
        follow[self.random] = -linalg.cho_solve(
            (root, False), curvature[np.ix_(self.random, self.fixed)]
        )
        half_log_determinant = np.log(np.diag(root)).sum()
        if not sloped:
            return _Point(x, value + half_log_determinant, np.nan * theta, follow, curvature)
        nudged = (
            self._root(np.asarray(hessian(x + _SLOPE_STEP * way, self.model))) for way in follow.T
        )
        slopes = (
            np.array([np.log(np.diag(r)).sum() for r in nudged]) - half_log_determinant
        ) / _SLOPE_STEP
        return _Point(
            x, value + half_log_determinant, gradient[self.fixed] + slopes, follow, curvature
        )

    def curvature(self, point: _Point, which: np.ndarray) -> np.ndarray:
        """The marginal objective's Hessian in some of the fixed effects."""
        theta, steps = point.x[self.fixed], _CURVATURE_STEP * np.eye(self.fixed.size)[which]
        rows = [(self.at(theta + step, point).gradient - point.gradient)[which] for step in steps]
        matrix = np.reshape(rows, (len(steps),) * 2) / _CURVATURE_STEP
        return (matrix + matrix.T) / 2


def fit_laplace(
    model: Model, parameters: Parameters, max_iterations: int = 2000, quick: bool = False
) -> Fit:
    """From each start in turn. The covariance is that of the fixed and random effects together.

    A fixed effect that ends on a bound is taken as known in it. The `quick` search takes about a
    third of the time. Beside a stiff penalty, where there can be two minima, the two searches may
    not find the same one.
    """
    marginal = _Marginal(model, parameters, quick)
    lower, upper = parameters.lower[marginal.fixed], parameters.upper[marginal.fixed]
    found, precision = [], _FINELY | ({"maxls": 8} if quick else {})
    for start in parameters.starts:
        try:
            first = marginal.at(start[marginal.fixed], start)
            if quick and len(parameters.starts) == 1 and max_iterations >= _MOST_ITERATIONS:
                first = _descend(marginal, first, lower, upper, max_iterations, _ROUGHLY)
                if finished := _by_newton(marginal, first, lower, upper):
                    return _as_fit(marginal, parameters, *finished)
            found.append(_descend(marginal, first, lower, upper, max_iterations, precision))
        except _NoMode:
            continue
    if not found:
        return Fit(parameters.starts[0], np.nan, np.inf, [], None)
    best, inverse, largest = min(found, key=lambda point: point.value), None, np.inf
    inside = np.minimum(best.x[marginal.fixed] - lower, upper - best.x[marginal.fixed]) > 1e-6
    corner = False
    with contextlib.suppress(_NoMode):
        best, inverse = _polish(marginal, best, inside, lower, upper)
        largest = float(np.abs(best.gradient[inside]).max(initial=0))
        if largest > _SETTLED and max_iterations >= _MOST_ITERATIONS:
            best, corner = _into_corner(marginal, best, lower, upper)
            inverse = None  # it was of the point before
            largest = float(np.abs(best.gradient[inside]).max())
            # The corner has no curvature of its own, so that of its gentler side is taken.
            theta, ways = best.x[marginal.fixed], np.diag(best.unit)[inside] / 5
            sides = [marginal.at(theta + way, best) for way in (*ways, *-ways)]
            sides.sort(key=lambda side: side.value)
            inverses = (positive_inverse(marginal.curvature(side, inside)) for side in sides)
            inverse = next((found for found in inverses if found is not None), None)
    return _as_fit(marginal, parameters, best, inverse, inside, largest, corner)


def _by_newton(
    marginal: _Marginal, best: _Point, lower: np.ndarray, upper: np.ndarray
) -> tuple[_Point, np.ndarray, np.ndarray, float] | None:
    """The minimum, if Newton steps reach a well-defined one within the bounds.

    A whole descent would spend most of its time on the rounding error of the last digits.
    """
    every = np.ones(marginal.fixed.size, bool)
    with contextlib.suppress(_NoMode):
        inverse = positive_inverse(marginal.curvature(best, every)) if every.any() else None
        if inverse is None or np.diag(inverse).max() > 1:  # as on a plateau
            return None
        for _ in range(_NEWTON_STEPS):
            if (largest := float(np.abs(best.gradient).max())) < _NEWTON_SETTLED:
                inverse = positive_inverse(marginal.curvature(best, every))
                return None if inverse is None else (best, inverse, every, largest)
            theta = best.x[marginal.fixed] - inverse @ best.gradient
            if (theta <= lower).any() or (theta >= upper).any():
                return None
            before, best = best, marginal.at(theta, best)
            if best.value > before.value + 1e-7:
                return None
    return None


def _as_fit(
    marginal: _Marginal,
    parameters: Parameters,
    best: _Point,
    inverse: np.ndarray | None,
    inside: np.ndarray,
    largest: float,
    corner: bool = False,
) -> Fit:
    covariance = None
    if inverse is not None:
        covariance = best.follow[:, inside] @ inverse @ best.follow[:, inside].T
        covariance[marginal.block] += np.linalg.inv(best.curvature[marginal.block])
    return Fit(best.x, best.value, largest, bounded_names(parameters, best.x), covariance, corner)


def _polish(
    marginal: _Marginal, best: _Point, inside: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> tuple[_Point, np.ndarray | None]:
    """Newton steps, and the covariance of the fixed effects."""
    inverse = positive_inverse(marginal.curvature(best, inside))
    for _ in range(3):
        if inverse is None or np.abs(best.gradient[inside]).max(initial=0) < _SETTLED / 5:
            break
        theta = best.x[marginal.fixed]
        theta[inside] -= inverse @ best.gradient[inside]
        trial = marginal.at(theta.clip(lower, upper), best)
        if not trial.value <= best.value + 1e-7:
            break
        best, inverse = trial, positive_inverse(marginal.curvature(trial, inside))
    return best, inverse


def _into_corner(
    marginal: _Marginal, best: _Point, lower: np.ndarray, upper: np.ndarray
) -> tuple[_Point, bool]:
    """Where the mode meets a stiff penalty, the objective has a corner that no gradient finds.

    Returns the lowest point by the simplex method, and whether a fresh search finds none lower.
    """
    unit, count = best.unit, marginal.fixed.size

    def value(theta: np.ndarray) -> float:
        nonlocal best
        try:
            point = marginal.at(theta, best, sloped=False)
        except _NoMode:
            return np.inf
        best = min(point, best, key=lambda p: p.value)
        return point.value

    for _ in range(4):
        before, simplex = (
            best.value,
            best.x[marginal.fixed] + np.vstack([np.zeros(count), np.diag(unit)]) / 3,
        )
        options = {"initial_simplex": simplex, "xatol": 2e-3, "fatol": 1e-3, "maxfev": 100 * count}
        optimize.minimize(
            value,
            simplex[0],
            method="Nelder-Mead",
            bounds=optimize.Bounds(lower, upper),
            options=options,
        )
        if settled := best.value > before - 1e-3:
            break
    return marginal.at(best.x[marginal.fixed], best), settled


def _descend(
    marginal: _Marginal,
    start: _Point,
    lower: np.ndarray,
    upper: np.ndarray,
    max_iterations: int,
    precision: dict,
) -> _Point:
    """Quasi-Newton, with each fixed effect in units of its rough standard error."""
    best, origin = start, start.x[marginal.fixed]
    if not origin.size:
        return start
    unit = start.unit

    def evaluate(z: np.ndarray) -> tuple[float, np.ndarray]:
        nonlocal best
        try:
            point = marginal.at(origin + unit * z, best)
        except _NoMode:
            return best.value + 100.0, np.zeros(z.size)
        best = min(point, best, key=lambda p: p.value)
        return point.value, point.gradient * unit

    optimize.minimize(
        evaluate,
        np.zeros(origin.size),
        jac=True,
        method="L-BFGS-B",
        bounds=optimize.Bounds((lower - origin) / unit, (upper - origin) / unit),
        options={"maxiter": min(max_iterations, _MOST_ITERATIONS), "maxcor": 30, **precision},
    )
    return best
