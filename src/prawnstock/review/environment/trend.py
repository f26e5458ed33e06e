"""A straight line through years whose errors are autocorrelated."""

from typing import NamedTuple

import numpy as np
from scipy import optimize, special

# Even in arcsin, which gives the autocorrelation the prior 1 / sqrt(1 − ρ²).
_STEPS = 200
_RHO = np.sin(np.pi * ((np.arange(_STEPS) + 0.5) / _STEPS - 0.5))


class Trend(NamedTuple):
    """The change in a year, with its interval."""

    slope: float
    lower: float
    upper: float
    autocorrelation: float


def fit_trend(years: np.ndarray, values: np.ndarray, level: float) -> Trend:
    """Generalised least squares with AR(1) errors, averaged over the autocorrelation.

    Each ρ gives the slope a t distribution, and is weighted by its restricted likelihood. So the
    interval allows for how little a short record says of ρ. The years rise, and may have gaps.
    """
    if not (spread := np.ptp(values)) > 1e-12 * np.abs(values).max():
        return Trend(0.0, 0.0, 0.0, np.nan)
    columns = np.column_stack(
        [np.ones(years.size), years - years.mean(), (values - values.mean()) / spread]
    )
    line = np.polyfit(columns[:, 1], columns[:, 2], 1)
    columns[:, 2] -= np.polyval(line, columns[:, 1])
    if np.abs(columns[:, 2]).max() < 1e-9:
        return Trend(*[line[0] * spread] * 3, np.nan)  # type: ignore[call-arg]

    carried = np.column_stack([np.zeros(_STEPS), _RHO[:, None] ** np.diff(years).astype(int)])
    fresh = np.sqrt(1 - carried**2)
    white = (columns - carried[..., None] * np.roll(columns, 1, axis=0)) / fresh[..., None]
    r, freedom = np.asarray(np.linalg.qr(white, mode="r")), years.size - 2
    diagonal = np.abs(np.diagonal(r, axis1=1, axis2=2))
    slopes = r[:, 1, 2] / r[:, 1, 1]
    errors = diagonal[:, 2] / diagonal[:, 1] / np.sqrt(freedom)
    weights = special.softmax(-np.log(fresh).sum(axis=1) - np.log(diagonal) @ [1, 1, freedom])

    def quantile(share: float) -> float:
        ends = slopes + errors * special.stdtrit(freedom, share)
        found = optimize.brentq(
            lambda slope: weights @ special.stdtr(freedom, (slope - slopes) / errors) - share,
            ends.min() - errors.min(),
            ends.max() + errors.min(),
        )
        return (line[0] + found) * spread

    return Trend(
        quantile(0.5), quantile((1 - level) / 2), quantile((1 + level) / 2), weights @ _RHO
    )
