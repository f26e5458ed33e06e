"""What a model offers to the estimator."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from jax import Array


class Model(Protocol):
    """A model and its data, as a JAX pytree.

    The data are leaves of the tree, so models of the same shape share one compiled function.
    """

    def objective(self, x: Array) -> dict[str, Array]:
        """The negative log likelihood by component; the estimator minimises the sum."""
        ...

    def derived(self, x: Array) -> dict[str, Array]:
        """Every quantity that is reported with an interval."""
        ...


@dataclass(frozen=True)
class Parameters:
    """The vector `x` of a model, on the scale on which it is estimated."""

    names: list[str]
    starts: np.ndarray
    """One row for each starting point; the best fit is kept."""
    lower: np.ndarray
    upper: np.ndarray
    free: np.ndarray
    """False where a parameter is held at its starting value."""
