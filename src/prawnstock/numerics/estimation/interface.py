"""What a model offers to the estimator and to the diagnostics."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol, Self, runtime_checkable

import numpy as np
import pandas as pd
from jax import Array

from prawnstock.engine.wording import listed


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
    random: np.ndarray | None = None
    """True for the random effects, which the marginal likelihood integrates out."""
    latent: np.ndarray | None = None
    """True for the states of a series, each of which is meant to follow its neighbours."""

    def starting_at(self, x: np.ndarray) -> "Parameters":
        """With one start for the free parameters. Those that are held keep their values."""
        return replace(self, starts=np.where(self.free, x, self.starts[0])[None])

    def holding(self, position: int, value: float) -> "Parameters":
        starts, free = self.starts.copy(), self.free.copy()
        starts[:, position], free[position] = value, False
        return replace(self, starts=starts, free=free)

    def first(self, count: int) -> "Parameters":
        kept = (self.lower[:count], self.upper[:count], self.free[:count])
        return Parameters(self.names[:count], self.starts[:, :count], *kept)

    def with_another(
        self,
        name: str,
        start: float,
        lower: float,
        upper: float,
        free: bool = True,
        random: bool = False,
    ) -> "Parameters":
        return Parameters(
            names=[*self.names, name],
            starts=np.column_stack([self.starts, np.full(len(self.starts), start)]),
            lower=np.append(self.lower, lower),
            upper=np.append(self.upper, upper),
            free=np.append(self.free, free),
            random=None if self.random is None else np.append(self.random, random),
        )


@dataclass(frozen=True)
class Fit:
    """Where the optimiser stopped. Whether that is good enough is for the caller to judge."""

    x: np.ndarray
    objective: float
    max_gradient: float
    on_bound: list[str]
    covariance: np.ndarray | None
    """The inverse Hessian, zero for held parameters; None if it is not positive definite."""
    corner: bool = False
    """Whether it is a minimum at a corner of the objective, where the gradient need not vanish."""

    def converged(self, max_gradient: float) -> bool:
        return self.corner or self.max_gradient <= max_gradient

    def fault(self, max_gradient: float) -> str:
        """Why this is no proper minimum, or nothing if it is one."""
        if self.on_bound:
            return f"{listed(self.on_bound)} ran to the edge of its range."
        if not self.converged(max_gradient):
            return f"The largest gradient is {self.max_gradient:.2g}."
        return "The Hessian is not positive definite." if self.covariance is None else ""


class Check(NamedTuple):
    """A row of the acceptance table. It passes if its value is within the bounds, both included."""

    measures: str
    lowest: float | None
    highest: float | None
    remedy: str


@runtime_checkable
class SelfChecking(Protocol):
    """A subject with checks that only its own model needs."""

    def own_checks(self, fit: Fit) -> dict[str, tuple[Check, float, str]]:
        """By name, each check with its value and some detail."""
        ...


class Subject(Protocol):
    """A model bound to its data and estimator, which can be fitted again with changes."""

    @property
    def model(self) -> Model: ...

    @property
    def parameters(self) -> Parameters: ...

    @property
    def years(self) -> np.ndarray: ...

    def fit(self, start: np.ndarray | None = None) -> Fit:
        """From this start, or else from the model's own."""
        ...

    def until(self, year: int) -> Self:
        """Without any data after that year. `x` and `years` keep their lengths."""
        ...

    def profiles(self, x: np.ndarray) -> dict[str, tuple[float, np.ndarray]]:
        """For each quantity to profile, its base value and the values to try, which include it."""
        ...

    def holding(self, name: str, value: float) -> Self: ...

    def biomass(self, x: np.ndarray) -> np.ndarray:
        """By year."""
        ...

    def deviations(self, x: np.ndarray) -> pd.Series:
        """Of recruitment, by year. If they are of anything else, the series has its name."""
        ...

    def observations(self, x: np.ndarray, fitted_to: Self) -> pd.DataFrame:
        """`year`, `series`, `observed` and `predicted` in time order, by a fit to other data."""
        ...

    def unfished_levels(self, x: np.ndarray) -> dict[str, np.ndarray]:
        """Measures of the biomass without fishing, each by year."""
        ...
