"""One year's starting biomass and catchability, from its weekly catch and effort.

Given the catches, eq 31 is linear in the starting biomass. So the catch rate, freed of growth and
natural mortality, falls on a straight line in the catch so far, freed of them likewise.
"""

from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

from prawnstock.stocks.depletion.dynamics import biomass_path, half_week_factors
from prawnstock.stocks.depletion.settings import BananaSettings

# Rounding in rates that do not vary must not pass for a trend.
_LEAST_CV = 1e-6
_MAX_GRADIENT = 1e-5


class Depletion(NamedTuple):
    """It has figures only if its status is `estimated`."""

    status: str
    biomass_t: float = np.nan
    biomass_se: float = np.nan
    lower: float = np.nan
    upper: float = np.nan
    catchability: float = np.nan
    catchability_se: float = np.nan


def fit_depletion(catch_t: np.ndarray, days: np.ndarray, settings: BananaSettings) -> Depletion:
    """Both arrays have every week of the season."""
    used = days >= settings.min_week_days
    if used.sum() < settings.min_weeks:
        return Depletion("too_few_weeks")
    factors = half_week_factors(settings)
    unfished = biomass_path(1, 0 * catch_t, factors)
    removed_t = -biomass_path(0, catch_t, factors) / unfished
    change = (unfished[:-1] * factors)[used]
    x, y = removed_t[:-1][used], catch_t[used] / days[used] / change
    if x[-1] <= x[0] or not y.any():
        return Depletion("no_depletion")

    if settings.errors == "constant":
        spread = y.mean() / change
    elif (line := _proportional_line(x, y)) is None:
        return Depletion("failed")
    else:
        spread = line
    design = np.column_stack([np.ones_like(x), -x]) / spread[:, None]
    inverse, freedom = np.linalg.pinv(design), x.size - 2
    coefficients = inverse @ (y / spread)
    variance = max(((y / spread - design @ coefficients) ** 2).sum() / freedom, _LEAST_CV**2)
    covariance = variance * inverse @ inverse.T

    (first_rate, q), q_se = coefficients, np.sqrt(covariance[1, 1])
    t = stats.t.ppf((1 + settings.interval_level) / 2, freedom)
    if q <= t * q_se:
        return Depletion("no_depletion")
    if (biomass_t := first_rate / q) <= removed_t[-1]:
        return Depletion("failed")
    slopes = np.array([1, -biomass_t]) / q
    lower, upper = _fieller(coefficients, t**2 * covariance)
    se = np.sqrt(slopes @ covariance @ slopes)
    return Depletion("estimated", biomass_t, se, max(lower, removed_t[-1]), upper, q, q_se)


def _proportional_line(x: np.ndarray, y: np.ndarray) -> np.ndarray | None:
    """The fitted values by gamma quasi-likelihood. The line is set by the logs of its two ends."""
    along = (x - x[0]) / (x[-1] - x[0])
    shares, scaled = np.column_stack([1 - along, along]), y / y.mean()

    def objective(log_ends: np.ndarray) -> tuple[float, np.ndarray]:
        ends = np.exp(log_ends)
        line = shares @ ends
        return (scaled / line + np.log(line)).sum(), ((line - scaled) / line**2) @ shares * ends

    found = optimize.minimize(
        objective,
        np.log(scaled[[0, -1]].clip(min=0.01)),
        jac=True,
        method="L-BFGS-B",
        bounds=optimize.Bounds(-15, 15),
        options={"ftol": 1e-15, "gtol": 1e-9},
    )
    converged = np.abs(found.jac).max() < _MAX_GRADIENT and np.abs(found.x).max() < 14
    return y.mean() * shares @ np.exp(found.x) if converged else None


def _fieller(coefficients: np.ndarray, margins: np.ndarray) -> tuple[float, float]:
    """The ratios of the two that a t test accepts. `margins` is their covariance times t²."""
    (c, b), (_, a) = np.outer(coefficients, coefficients) - margins
    reach = np.sqrt(max(b**2 - a * c, 0))
    return (b - reach) / a, (b + reach) / a
