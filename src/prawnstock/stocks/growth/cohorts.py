"""The cohort model: each sample is a mixture of yearly cohorts whose means follow the curve."""

from dataclasses import dataclass
from typing import Self

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

import prawnstock.numerics.double_precision  # noqa: F401
from prawnstock.stocks.growth.curve import Curve
from prawnstock.stocks.growth.samples import Ranges, Samples

# x starts with ln L∞, ln K, the anchor and two terms of the season. Then come the logs of the
# spread of birthdays, the CV of L∞ and mortality; the length of 50% selection; the logs of its
# scale and of the concentration; the logit of the strays; and each cohort's log strength.
ANCHOR, L50, CONCENTRATION, STRENGTHS = 2, 8, 10, 12
# The years over which a cohort enters the mixture at birth, and leaves it at the greatest age.
_ENTRY, _EXIT = 0.02, 0.1
_NORMAL_95 = 1.96


def log_gamma(z: Array) -> Array:
    """By Stirling's series at z + 4, to 1e-6. It is quicker than JAX's own."""
    far = z + 4
    series = (far - 0.5) * jnp.log(far) - far + (1 / 12 - 1 / (360 * far**2)) / far
    return series + np.log(2 * np.pi) / 2 - jnp.log(z * (z + 1) * (z + 2) * (z + 3))


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class CohortModel:
    """The standard curve keeps the season's terms, without effect, so both share compiled code."""

    counts: np.ndarray
    lengths: np.ndarray
    width: np.ndarray
    since_new_year: np.ndarray
    """By (sample, cohort present): the years since the start of its year of birth."""
    cohort: np.ndarray
    """The place of its strength."""
    max_age: np.ndarray
    seasonal: np.ndarray
    prior: np.ndarray
    """The mean and standard deviation of each part of x."""

    @classmethod
    def of(cls, samples: Samples, ranges: Ranges, seasonal: bool) -> Self:
        max_age = ranges.max_age
        born = np.floor(samples.times)[:, None] - np.arange(-1, max_age + 1)
        years, cohort = np.unique(born, return_inverse=True)
        large = samples.quantile(0.99)
        prior = [
            *(
                (ends.mean(), np.ptp(ends) / 2 / _NORMAL_95)
                for ends in np.log([ranges.linf, ranges.k])
            ),
            (0, 100),
            *[(0, 0.7)] * 2,
            *[(np.log(0.08), 0.7)] * 2,
            (np.log(6 / max_age), 0.7),
            (samples.quantile(0.05), 0.15 * large),
            (np.log(0.05 * large), 0.5),
            (np.log(300), 1.5),
            (-6, 1.5),
            *[(0, 1)] * len(years),
        ]
        return cls(
            counts=samples.counts.astype(float),
            lengths=samples.lengths,
            width=np.array(samples.width),
            since_new_year=samples.times[:, None] - born,
            cohort=cohort.reshape(born.shape),
            max_age=np.array(float(max_age)),
            seasonal=np.array(float(seasonal)),
            prior=np.array(prior).T,
        )

    def curve(self, x: np.ndarray) -> Curve:
        """Of one x, or of rows of them."""
        size = np.hypot(x[..., 3], x[..., 4])
        fastest = np.arctan2(x[..., 4], x[..., 3]) / (2 * np.pi) % 1
        season = self.seasonal * size / np.hypot(1, size), self.seasonal * fastest
        return Curve(np.exp(x[..., 0]), np.exp(x[..., 1]), x[..., ANCHOR] % 1, *season)

    def shares(self, x: Array) -> Array:
        """Of each class in each sample."""
        linf, k, anchor = jnp.exp(x[0]), jnp.exp(x[1]), x[ANCHOR]
        log_birth_sd, log_cv, log_mortality, l50, log_scale, _, strays = x[5:STRENGTHS]
        since = self.since_new_year - anchor
        age = _ENTRY * jax.nn.softplus(since / _ENTRY)
        # The oscillation as a cosine and a sine term, which has no corner at an amplitude of 0.
        cosine, sine = self.seasonal * x[3:5] / jnp.sqrt(1 + x[3:5] @ x[3:5])
        gained = sum(
            Curve(linf, k, anchor, part, fastest).season(anchor + age, jnp)
            for part, fastest in ((cosine, 0.0), (sine, 0.25))
        )
        left = jnp.exp(-k * (age + gained))
        # Birthdays spread the young, and L∞ the old. `timing` and `bend` are the first and second
        # derivatives of the growth to come, relative to it, by the standardised birthday.
        birth_sd, cv, phase = jnp.exp(log_birth_sd), jnp.exp(log_cv), 2 * np.pi * anchor
        timing = k * birth_sd * (1 + cosine * jnp.cos(phase) + sine * jnp.sin(phase))
        turning = 2 * np.pi * (sine * jnp.cos(phase) - cosine * jnp.sin(phase))
        bend = timing**2 + k * birth_sd**2 * turning
        to_go = linf * left * jnp.exp(bend / 2)
        mean = linf - to_go
        variance = (timing * to_go) ** 2 + (cv * mean) ** 2 + self.width**2 / 12
        skew = (timing * to_go) ** 2 * (6 * cv**2 * mean - 3 * bend * to_go) / variance**1.5
        weight = jax.nn.softmax(
            x[STRENGTHS:][self.cohort]
            - jnp.exp(log_mortality) * age
            + jax.nn.log_sigmoid(since / _ENTRY)
            + jax.nn.log_sigmoid((self.max_age - since) / _EXIT)
            - jnp.log(variance) / 2
        )
        z = (self.lengths - mean[..., None]) * jax.lax.rsqrt(variance)[..., None]
        # Edgeworth's term, bounded so that the density stays positive.
        tilt = skew[..., None] / 6 * z * (z**2 - 3)
        density = jnp.exp(-(z**2) / 2) * (1 + tilt * jax.lax.rsqrt(1 + tilt**2))
        caught = (weight[..., None] * density).sum(axis=1) + 1e-100
        caught *= jax.nn.sigmoid((self.lengths - l50) / jnp.exp(log_scale))
        stray = jax.nn.sigmoid(strays)
        return (1 - stray) * caught / caught.sum(axis=1, keepdims=True) + stray / self.lengths.size

    def objective(self, x: Array) -> dict[str, Array]:
        """A Dirichlet-multinomial, since animals caught together are alike."""
        concentration = jnp.exp(x[CONCENTRATION])
        expected = concentration * self.shares(x)
        by_class = log_gamma(self.counts + expected) - log_gamma(expected)
        by_sample = log_gamma(self.counts.sum(axis=1) + concentration) - log_gamma(concentration)
        return {
            "lengths": by_sample.sum() - by_class.sum(),
            "prior": (((x - self.prior[0]) / self.prior[1]) ** 2).sum() / 2,
        }

    def derived(self, x: Array) -> dict[str, Array]:
        return {"counts": self.shares(x) * self.counts.sum(axis=1, keepdims=True)}
