"""A GAM whose smoothness is chosen by restricted maximum likelihood (Wood et al. 2015).

Each step of penalised least squares takes the deviance as quadratic around the present fit, and
Newton's method finds the smoothing weights with the best REML score for that approximation.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from prawnstock.numerics.regression.families import Family
from prawnstock.numerics.regression.fitted import (
    Fitted,
    Matrix,
    describe,
    gram,
    inverse,
    times,
    transpose_times,
)

_MOST_STEPS = 100
_NEWTON_STEPS = 4
# In the log of a smoothing weight, which starts where its penalty is as strong as the data.
_LONGEST_STEP, _WIDEST = 3.0, 20.0
_FLAT_GRADIENT = 1e-5
# Two terms with the same linear part trade their weights along a valley, and gain next to nothing.
_LEAST_GAIN = 1e-6


class _Score(NamedTuple):
    value: float
    gradient: np.ndarray
    hessian: np.ndarray
    coefficients: np.ndarray


@dataclass(frozen=True)
class _Quadratic:
    """The deviance around `centre`."""

    centre: np.ndarray
    deviance: float
    score: np.ndarray
    information: np.ndarray
    penalties: np.ndarray
    rows: int
    scale: float | None

    def reml(self, log_weights: np.ndarray) -> _Score:
        """−ln REML and its derivatives by the log smoothing weights, with the scale profiled."""
        each = np.exp(log_weights)[:, None] * self.penalties
        total = each.sum(axis=0)
        unscaled, log_determinant = inverse(self.information + np.diag(total))
        step = unscaled @ (self.score - total * self.centre)
        beta = self.centre + step
        misfit = self.deviance + step @ (self.information @ step - 2 * self.score) + total @ beta**2
        slope, pulls = each @ beta**2, each * beta
        bend = np.diag(slope) - 2 * pulls @ unscaled @ pulls.T
        penalised = total > 0
        if self.scale is None:
            freedom, misfit = self.rows - (~penalised).sum(), max(misfit, 1e-300)
            value, slope = freedom * np.log(misfit), slope / misfit
            slope, bend = freedom * slope, freedom * (bend / misfit - np.outer(slope, slope))
        else:
            value, slope, bend = misfit / self.scale, slope / self.scale, bend / self.scale
        shares = each[:, penalised] / total[penalised]
        traces = each @ np.diag(unscaled) - shares.sum(axis=1)
        return _Score(
            (value + log_determinant - np.log(total[penalised]).sum()) / 2,
            (slope + traces) / 2,
            (bend + np.diag(traces) - each @ unscaled**2 @ each.T + shares @ shares.T) / 2,
            beta,
        )

    def improve(self, log_weights: np.ndarray) -> tuple[np.ndarray, np.ndarray, bool]:
        """Better log weights, their coefficients, and whether the weights have settled."""
        now = first = self.reml(log_weights)
        for _ in range(_NEWTON_STEPS):
            pinned = (np.abs(log_weights) >= _WIDEST) & (now.gradient * log_weights < 0)
            moving = (np.abs(now.gradient) > _FLAT_GRADIENT) & ~pinned
            if not moving.any():
                return log_weights, now.coefficients, True
            bends, axes = np.linalg.eigh(now.hessian[np.ix_(moving, moving)])
            along = (now.gradient[moving] @ axes) / np.maximum(np.abs(bends), 1e-8)
            step = np.zeros(log_weights.size)
            step[moving] = -axes @ np.clip(along, -_LONGEST_STEP, _LONGEST_STEP)
            for halvings in range(12):
                trial = np.clip(log_weights + step / 2**halvings, -_WIDEST, _WIDEST)
                if (score := self.reml(trial)).value < now.value:
                    break
            else:  # what is left to gain is lost in rounding
                return log_weights, now.coefficients, np.abs(now.gradient[moving]).max() < 1e-2
            log_weights, now = trial, score
        return log_weights, now.coefficients, first.value - now.value < _LEAST_GAIN


def fit_gam(
    x: Matrix,
    y: np.ndarray,
    family: Family,
    penalties: np.ndarray,
    weights: np.ndarray | None = None,
    offset: np.ndarray | None = None,
) -> Fitted:
    """The first column of `x` is the intercept, and each row of `penalties` is a diagonal.

    Raises LinAlgError if the columns that are not penalised are not independent.
    """
    weights = np.ones(y.size) if weights is None else weights
    offset = np.zeros(y.size) if offset is None else offset
    beta, log_weights = np.zeros(x.shape[1]), np.zeros(len(penalties))
    beta[0] = family.link(np.average(y, weights=weights)) - offset.mean()
    eta = offset + beta[0]
    deviance, strengths, converged = weights @ family.deviance(y, eta), None, False
    for _ in range(_MOST_STEPS):
        score, working_weights = family.working(y, eta)
        information = gram(x, weights * working_weights)
        if strengths is None:
            strengths = (penalties > 0) @ np.diag(information) / penalties.sum(axis=1)
        scaled = strengths[:, None] * penalties
        score = transpose_times(x, weights * score)
        around = _Quadratic(beta, deviance, score, information, scaled, y.size, family.scale)
        log_weights, proposed, settled = around.improve(log_weights)
        penalty = np.exp(log_weights) @ scaled
        before, step = deviance + penalty @ beta**2, proposed - beta
        for _ in range(30):
            eta = times(x, beta + step) + offset
            with np.errstate(over="ignore", invalid="ignore"):
                deviance = weights @ family.deviance(y, eta)
            if deviance + penalty @ (beta + step) ** 2 <= before + 1e-10 * abs(before):
                break
            step = step / 2
        beta = beta + step
        if settled and step @ information @ step <= 1e-13 * (abs(deviance) + 1):
            converged = True
            break
    smoothing = np.exp(log_weights) * strengths
    return describe(x, y, family, weights, offset, beta, converged, smoothing, penalty)
