"""Stock-recruit curves, fitted by least squares on log recruits. Leading axes are separate fits."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

CURVES = ("beverton_holt", "ricker")
_GOLDEN = (np.sqrt(5) - 1) / 2


class Curve(NamedTuple):
    """R = S / (α + βS) for Beverton-Holt, and R = αS exp(−βS) for Ricker."""

    alpha: np.ndarray
    beta: np.ndarray
    residuals: np.ndarray

    @property
    def sigma(self) -> np.ndarray:
        """The standard deviation of log recruits about the curve."""
        return np.sqrt((self.residuals**2).sum(axis=-1) / (self.residuals.shape[-1] - 2))


def recruits_by(kind: str, alpha: np.ndarray, beta: np.ndarray, spawners: np.ndarray) -> np.ndarray:
    return (
        alpha * spawners * np.exp(-beta * spawners)
        if kind == "ricker"
        else spawners / (alpha + beta * spawners)
    )


def steady_recruits(
    kind: str, alpha: np.ndarray, beta: np.ndarray, per_recruit: np.ndarray
) -> np.ndarray:
    """Where recruits replace themselves, given spawners per recruit. Negative if they cannot."""
    return (np.log(alpha * per_recruit) if kind == "ricker" else per_recruit - alpha) / (
        beta * per_recruit
    )


def lowest(
    function: Callable[[np.ndarray], np.ndarray], grid: np.ndarray, shape: tuple[int, ...]
) -> np.ndarray:
    """Minimise many functions of one number at once: over a grid, then by golden sections."""
    best = np.argmin([function(np.full(shape, point)) for point in grid], axis=0)
    low, high = grid[np.maximum(best - 1, 0)], grid[np.minimum(best + 1, grid.size - 1)]
    for _ in range(36):
        left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
        falls = function(left) > function(right)
        low, high = np.where(falls, left, low), np.where(falls, high, right)
    return (low + high) / 2


def fit_curve(kind: str, spawners: np.ndarray, recruits: np.ndarray) -> Curve:
    """β is 0 or less if the recruits show no sign of levelling off."""
    ratio, typical = np.log(recruits / spawners), spawners.mean(axis=-1)

    def centred(values: np.ndarray) -> np.ndarray:
        return values - values.mean(axis=-1, keepdims=True)

    if kind == "ricker":
        beta = -(centred(spawners) * ratio).sum(axis=-1) / (centred(spawners) ** 2).sum(axis=-1)
        alpha = np.exp(ratio.mean(axis=-1) + beta * typical)
    else:

        def lifted(log_crowding: np.ndarray) -> np.ndarray:
            """−ln α for each year, if βS/α at the mean S is exp(log_crowding)."""
            return ratio + np.log1p((np.exp(log_crowding) / typical)[..., None] * spawners)

        grid = np.linspace(-7, 9, 17)
        best = lowest(
            lambda trial: (centred(lifted(trial)) ** 2).sum(axis=-1), grid, np.shape(typical)
        )
        alpha = np.exp(-lifted(best).mean(axis=-1))
        beta = np.where(best < grid[0] + 1e-3, 0.0, alpha * np.exp(best) / typical)
    return Curve(
        alpha,
        beta,
        np.log(recruits / recruits_by(kind, alpha[..., None], beta[..., None], spawners)),
    )
