"""A fit of a large model whose data fix some directions far more tightly than others.

Plain L-BFGS takes thousands of steps there, and an exact Hessian takes long to compile. So each
round measures the curvature by differences of exact gradients, and searches on axes along which
it is 1. The model itself must keep its parameters within their ranges.
"""

import jax
import numpy as np
from scipy import optimize

from prawnstock.numerics.estimation.interface import Fit, Model, Parameters
from prawnstock.numerics.estimation.newton import joint
from prawnstock.numerics.estimation.optimise import bounded_names, padded, positive_inverse

_STEPS_A_ROUND, _NEWTON_STEPS = 100, 12
# As a share of an axis.
_DIFFERENCE = 1e-4


class _Search:
    def __init__(self, model: Model, parameters: Parameters) -> None:
        self.model, self.free = jax.device_put(model), parameters.free
        self.x, self.axes = parameters.starts[0], 0.01 * np.eye(self.free.sum())
        self.value, self.gradient = self.at(0.0)

    def moved(self, step: np.ndarray | float) -> np.ndarray:
        x = self.x.copy()
        x[self.free] += step
        return x

    def at(self, step: np.ndarray | float) -> tuple[float, np.ndarray]:
        value, gradient = joint(self.moved(step), self.model)
        if not np.isfinite([value, gradient.sum()]).all():
            return 1e30, np.zeros(len(self.axes))
        return value, gradient[self.free]

    def curvature(self, central: bool) -> np.ndarray:
        changes = [
            (self.at(step)[1] - (self.at(-step)[1] if central else self.gradient)) / (1 + central)
            for step in _DIFFERENCE * self.axes.T
        ]
        along, back = np.array(changes) @ self.axes / _DIFFERENCE, np.linalg.inv(self.axes)
        return back.T @ (along + along.T) @ back / 2

    def descend(self, steps: int) -> int:
        """One round, and the number of steps that it took."""
        bends, axes = np.linalg.eigh(self.curvature(central=False))
        self.axes = axes / np.sqrt(np.abs(bends).clip(min=1.0))

        def objective(z: np.ndarray) -> tuple[float, np.ndarray]:
            value, gradient = self.at(self.axes @ z)
            return value, gradient @ self.axes

        options = {"maxiter": steps, "ftol": 1e-15, "gtol": 1e-3, "maxcor": 60}
        found = optimize.minimize(
            objective, 0 * bends, jac=True, method="L-BFGS-B", options=options
        )
        self.x = self.moved(self.axes @ found.x)
        self.value, self.gradient = self.at(0.0)
        return found.nit

    def polish(self, inverse: np.ndarray) -> None:
        for _ in range(_NEWTON_STEPS):
            value, gradient = self.at(step := -inverse @ self.gradient)
            nearer = gradient @ inverse @ gradient < -step @ self.gradient
            if not (nearer and value <= self.value + 1e-9 * (abs(self.value) + 1)):
                return
            self.x, self.value, self.gradient = self.moved(step), value, gradient


def approach(model: Model, parameters: Parameters, max_iterations: int) -> np.ndarray:
    """A point near the minimum, as a start for `fit_stiff`."""
    return _descended(model, parameters, max_iterations).x


def _descended(model: Model, parameters: Parameters, left: int) -> _Search:
    search = _Search(model, parameters)
    while left > 0:
        before = search.value
        steps = search.descend(min(left, _STEPS_A_ROUND))
        left -= _STEPS_A_ROUND
        if steps < _STEPS_A_ROUND and (
            np.abs(search.gradient @ search.axes).max() < 0.01 or before - search.value < 0.01
        ):
            break
    return search


def fit_stiff(model: Model, parameters: Parameters, max_iterations: int = 2000) -> Fit:
    """From the first start."""
    search, free = _descended(model, parameters, max_iterations), parameters.free
    if (inverse := positive_inverse(search.curvature(central=True))) is not None:
        search.polish(inverse)
    value, gradient = joint(search.x, model)
    largest = float(np.abs(gradient[free]).max())
    return Fit(search.x, value, largest, bounded_names(parameters, search.x), padded(inverse, free))
