"""The Ricker curve with autocorrelated errors (eqs 11 and 12), by exact maximum likelihood."""

from typing import NamedTuple

import numpy as np
from scipy import optimize

from prawnstock.normal import PROFILE_LIMIT

_RHOS = np.linspace(-0.99, 0.99, 199)


class Ricker(NamedTuple):
    """R = αS exp(−βS + η), where η has the standard deviation σ and the autocorrelation ρ."""

    alpha: float
    beta: float
    rho: float
    sigma: float
    deviations: np.ndarray
    alpha_range: tuple[float, float] = (np.nan, np.nan)
    """Over the values of ρ that fit about as well."""

    def recruits(self, spawners: np.ndarray) -> np.ndarray:
        return self.alpha * spawners * np.exp(-self.beta * spawners)


def fit_ricker(years: np.ndarray, spawners: np.ndarray, recruits: np.ndarray) -> Ricker:
    """Years may be missing.

    Spawners follow their own year's recruits, so ρ can stand in for β and give a second peak.
    """
    columns = np.column_stack([np.ones(years.size), -spawners, np.log(recruits / spawners)])

    def given(rho: float) -> tuple[float, Ricker]:
        kept = np.append(0, rho ** np.diff(years))
        spread = np.sqrt(1 - kept**2)
        white = (columns - kept[:, None] * np.roll(columns, 1, axis=0)) / spread[:, None]
        line = np.linalg.lstsq(white[:, :2], white[:, 2])[0]
        sigma = np.sqrt(np.mean((white[:, 2] - white[:, :2] @ line) ** 2))
        curve = Ricker(np.exp(line[0]), line[1], rho, sigma, columns[:, 2] - columns[:, :2] @ line)
        return np.log(sigma * spread).sum(), curve

    misfits, curves = zip(*map(given, _RHOS), strict=True)
    around = (_RHOS[np.argmin(misfits)] + np.array([-0.01, 0.01])).clip(-0.99, 0.99)
    best = optimize.minimize_scalar(
        lambda rho: given(rho)[0], bounds=around, options={"xatol": 1e-10}
    )
    alphas = np.array([curve.alpha for curve in curves])[misfits < best.fun + PROFILE_LIMIT]
    return given(best.x)[1]._replace(alpha_range=(alphas.min(), alphas.max()))
