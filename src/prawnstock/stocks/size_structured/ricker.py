"""The Ricker curve with autocorrelated errors (eqs 11 and 12).

Spawners follow their own year's recruits, so ρ can stand in for β. The likelihood then has a ridge,
and often a second peak, between which one more year can move its maximum.
"""

from typing import NamedTuple

import numpy as np
from scipy import optimize

from prawnstock.numerics.normal import PROFILE_LIMIT
from prawnstock.stocks.size_structured.settings import RickerMethod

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


class _Lines:
    """Generalised least squares of ln(R/S) on S, at each of some values of ρ."""

    def __init__(
        self, years: np.ndarray, spawners: np.ndarray, recruits: np.ndarray, rhos: np.ndarray
    ) -> None:
        columns = np.column_stack([np.ones(years.size), -spawners, np.log(recruits / spawners)])
        kept = np.pad(rhos[:, None] ** np.diff(years), [(0, 0), (1, 0)])
        spread = np.sqrt(1 - kept**2)
        white = (columns - kept[..., None] * np.roll(columns, 1, axis=0)) / spread[..., None]
        products = white.swapaxes(1, 2) @ white
        self.columns, self.rhos, self.inverse = columns, rhos, np.linalg.inv(products[:, :2, :2])
        self.lines = (self.inverse @ products[:, :2, 2:])[..., 0]
        gaps = white[..., 2] - (white[..., :2] @ self.lines[..., None])[..., 0]
        self.sigmas = np.sqrt((gaps**2).mean(axis=1))
        self.misfits = np.log(self.sigmas[:, None] * spread).sum(axis=1)

    def curve(self, at: int = 0, shift: np.ndarray | float = 0.0) -> Ricker:
        line = self.lines[at] + shift
        deviations = self.columns[:, 2] - self.columns[:, :2] @ line
        return Ricker(np.exp(line[0]), line[1], self.rhos[at], self.sigmas[at], deviations)


def fit_ricker(
    years: np.ndarray,
    spawners: np.ndarray,
    recruits: np.ndarray,
    method: RickerMethod = "exact_likelihood",
) -> Ricker:
    """Years may be missing."""

    def given(rho: float) -> _Lines:
        return _Lines(years, spawners, recruits, np.array([rho]))

    every = _Lines(years, spawners, recruits, _RHOS)
    around = (_RHOS[every.misfits.argmin()] + np.array([-0.01, 0.01])).clip(-0.99, 0.99)
    best = optimize.minimize_scalar(
        lambda rho: given(rho).misfits[0], bounds=around, options={"xatol": 1e-10}
    )
    alphas, rho = np.exp(every.lines[every.misfits < best.fun + PROFILE_LIMIT, 0]), best.x
    if method == "two_step":
        rho = _residual_rho(years, spawners, recruits)
    return given(rho).curve()._replace(alpha_range=(alphas.min(), alphas.max()))


def _residual_rho(years: np.ndarray, spawners: np.ndarray, recruits: np.ndarray) -> float:
    gaps = _Lines(years, spawners, recruits, np.zeros(1)).curve().deviations
    return (gaps[1:] * gaps[:-1]) @ (np.diff(years) == 1) / (gaps @ gaps)


def draw_ricker(
    years: np.ndarray,
    spawners: np.ndarray,
    recruits: np.ndarray,
    rng: np.random.Generator,
    method: RickerMethod = "exact_likelihood",
) -> Ricker:
    """ρ as the method knows it, and then the rest given ρ, with flat priors on ln α, β and ln σ.

    For `two_step`, ρ has Bartlett's standard error. Its posterior would centre the draws on the
    likelihood's other peak, and so on a curve far from the one that gives the advice.
    """
    if method == "two_step":
        rho = _residual_rho(years, spawners, recruits)
        drawn = np.tanh(rng.normal(np.arctanh(rho), (years.size * (1 - rho**2)) ** -0.5, 1))
        lines, at = _Lines(years, spawners, recruits, drawn.clip(*_RHOS[[0, -1]])), 0
    else:
        lines = _Lines(years, spawners, recruits, _RHOS)
        logs = np.log(lines.sigmas**4 * np.linalg.det(lines.inverse)) / 2 - lines.misfits
        at = int(np.argmax(logs + rng.gumbel(size=logs.size)))
    sigma = lines.sigmas[at] * np.sqrt(years.size / rng.chisquare(years.size - 2))
    shift = sigma * np.linalg.cholesky(lines.inverse[at]) @ rng.normal(size=2)
    return lines.curve(at, shift)._replace(sigma=sigma)
