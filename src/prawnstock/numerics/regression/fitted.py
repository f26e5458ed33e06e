"""A fitted GLM or GAM, and the matrix products that it is worked out with."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg

from prawnstock.numerics.regression.families import Family

Matrix = Any
"""A numpy array, or a tabmat matrix where a dense one would be large."""


def gram(x: Matrix, weights: np.ndarray) -> np.ndarray:
    """X'WX."""
    if isinstance(x, np.ndarray):
        rooted = x * np.sqrt(weights)[:, None]
        return rooted.T @ rooted
    return x.sandwich(weights)


def times(x: Matrix, vector: np.ndarray) -> np.ndarray:
    """Xv."""
    return x @ vector if isinstance(x, np.ndarray) else x.matvec(vector)


def transpose_times(x: Matrix, vector: np.ndarray) -> np.ndarray:
    """X'v."""
    return vector @ x if isinstance(x, np.ndarray) else x.transpose_matvec(vector)


def inverse(matrix: np.ndarray) -> tuple[np.ndarray, float]:
    """The inverse and log determinant of a positive-definite matrix, or a LinAlgError."""
    root = linalg.cholesky(matrix, lower=True, check_finite=False)
    half = linalg.lapack.dtrtri(root, lower=True)[0]
    return half.T @ half, 2 * np.log(np.diag(root)).sum()


@dataclass(frozen=True)
class Fitted:
    """Coefficients, and what their errors and the model's comparison need."""

    family: Family
    coefficients: np.ndarray
    converged: bool
    eta: np.ndarray
    """The linear predictor of each row, with its offset."""
    scores: np.ndarray
    information: np.ndarray
    """X'WX, without the penalty."""
    unscaled: np.ndarray
    """The inverse of the penalised information."""
    edf: np.ndarray
    """Each coefficient's effective degrees of freedom."""
    deviance: float
    scale: float
    """The mean deviance, unless the family fixes it. One stray sample can swamp Pearson's."""
    smoothing: np.ndarray
    """The weight of each penalty."""

    @property
    def covariance(self) -> np.ndarray:
        """As if rows were independent. For a GAM it is the Bayesian covariance."""
        return self.scale * self.unscaled


def describe(
    x: Matrix,
    y: np.ndarray,
    family: Family,
    weights: np.ndarray,
    offset: np.ndarray,
    coefficients: np.ndarray,
    converged: bool,
    smoothing: np.ndarray,
    penalty: np.ndarray | float = 0.0,
) -> Fitted:
    """Everything else about a fit, from its coefficients."""
    eta = times(x, coefficients) + offset
    score, working_weights = family.working(y, eta)
    information = gram(x, weights * working_weights)
    unscaled = inverse(information + penalty * np.eye(coefficients.size))[0]
    edf = (unscaled * information).sum(axis=1)
    deviance = float(weights @ family.deviance(y, eta))
    return Fitted(
        family=family,
        coefficients=coefficients,
        converged=converged and bool(np.isfinite(unscaled).all()),
        eta=eta,
        scores=weights * score,
        information=information,
        unscaled=unscaled,
        edf=edf,
        deviance=deviance,
        scale=family.scale or deviance / max(y.size - edf.sum(), 1),
        smoothing=smoothing,
    )
