"""Error distributions, each with its usual link."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import optimize
from scipy.special import expit, log_expit, log_wright_bessel, logit, xlogy

TWEEDIE_POWERS = (1.05, 1.95)
# The Tweedie density is slow, and this many rows fix its two parameters well enough.
_DENSITY_ROWS = 4000


class Family(Protocol):
    """What iteratively reweighted least squares needs to know. `eta` is the linear predictor."""

    @property
    def scale(self) -> float | None:
        """The dispersion, or None if it is estimated."""
        ...

    def mean(self, eta: np.ndarray) -> np.ndarray: ...

    def link(self, mean: float) -> float: ...

    def deviance(self, y: np.ndarray, eta: np.ndarray) -> np.ndarray: ...

    def working(self, y: np.ndarray, eta: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each row's score and expected information about `eta`, at a dispersion of 1."""
        ...


@dataclass(frozen=True)
class Gaussian:
    """With the identity link."""

    scale: float | None = None

    def mean(self, eta: np.ndarray) -> np.ndarray:
        return eta

    def link(self, mean: float) -> float:
        return mean

    def deviance(self, y: np.ndarray, eta: np.ndarray) -> np.ndarray:
        return (y - eta) ** 2

    def working(self, y: np.ndarray, eta: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return y - eta, np.ones(y.size)


@dataclass(frozen=True)
class Binomial:
    """With the logit link. It is quasi-binomial if the scale is None."""

    scale: float | None = 1.0

    def mean(self, eta: np.ndarray) -> np.ndarray:
        return expit(eta)

    def link(self, mean: float) -> float:
        return logit(mean)

    def deviance(self, y: np.ndarray, eta: np.ndarray) -> np.ndarray:
        return 2 * (xlogy(y, y) + xlogy(1 - y, 1 - y) - log_expit(eta) + (1 - y) * eta)

    def working(self, y: np.ndarray, eta: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        mean = expit(eta)
        return y - mean, np.maximum(mean * (1 - mean), 1e-15)


@dataclass(frozen=True)
class Tweedie:
    """With the log link, and a variance in proportion to the mean to a power between 1 and 2."""

    power: float
    scale: float | None = None

    def mean(self, eta: np.ndarray) -> np.ndarray:
        return np.exp(eta)

    def link(self, mean: float) -> float:
        return np.log(mean)

    def deviance(self, y: np.ndarray, eta: np.ndarray) -> np.ndarray:
        p = self.power
        return 2 * (y ** (2 - p) / ((1 - p) * (2 - p)) - self._kernel(y, eta))

    def working(self, y: np.ndarray, eta: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        mean = np.exp(eta)
        return (y - mean) * mean ** (1 - self.power), mean ** (2 - self.power)

    def _kernel(self, y: np.ndarray, eta: np.ndarray) -> np.ndarray:
        p = self.power
        return y * np.exp((1 - p) * eta) / (1 - p) - np.exp((2 - p) * eta) / (2 - p)

    def log_likelihood(self, y: np.ndarray, eta: np.ndarray, scale: float) -> float:
        """The series of Dunn and Smyth (2005), which is Wright's Bessel function."""
        p = self.power
        positive, counts = np.unique(y[y > 0], return_counts=True)
        shape = (2 - p) / (p - 1)
        argument = (positive / (scale * (p - 1))) ** shape / (scale * (2 - p))
        series = log_wright_bessel(shape, 0.0, argument) - np.log(positive)
        return float(self._kernel(y, eta).sum() / scale + counts @ series)

    def likeliest_scale(self, y: np.ndarray, eta: np.ndarray) -> tuple[float, float]:
        """The dispersion given the means, and −lnL there, from an even selection of rows."""
        every = 1 + y.size // _DENSITY_ROWS
        y, eta = y[::every], eta[::every]
        guess = np.log(self.deviance(y, eta).mean())
        best = optimize.minimize_scalar(
            lambda log_scale: -self.log_likelihood(y, eta, np.exp(log_scale)),
            bounds=(guess - 2, guess + 2),
            options={"xatol": 1e-3},
        )
        return float(np.exp(best.x)), float(best.fun)


def likeliest_tweedie(y: np.ndarray, eta: np.ndarray) -> Tweedie:
    """The power that fits best around these means, to two decimals."""
    best = optimize.minimize_scalar(
        lambda power: Tweedie(power).likeliest_scale(y, eta)[1],
        bounds=TWEEDIE_POWERS,
        options={"xatol": 2e-3},
    )
    return Tweedie(round(float(best.x), 2))
