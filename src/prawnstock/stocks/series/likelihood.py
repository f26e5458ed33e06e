"""The likelihood of any number of indices, which every model shares."""

from collections.abc import Sequence
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.typing import ArrayLike

import prawnstock.numerics.double_precision  # noqa: F401
from prawnstock.stocks.series.form import Index

# The usual vague gamma prior on a precision. It keeps an error from vanishing, below about 0.03.
VAGUE = (0.001, 0.001)


class Observations(NamedTuple):
    """Indices as the leaves of a model. Each is q times biomass, with a lognormal error.

    An observation's variance is that of its own sampling, plus one that its series shares.
    """

    series: np.ndarray
    """Which index each observation is of, from 0."""
    row: np.ndarray
    """Its year, from 0."""
    timing: np.ndarray
    """(observation, period of the model): the weight of each period's biomass in it."""
    log_value: np.ndarray
    variance: np.ndarray
    used: np.ndarray
    """1 or 0. A model can leave an observation out and keep its compiled function."""

    @classmethod
    def of(cls, indices: Sequence[Index], years: np.ndarray, periods: int) -> "Observations":
        """For a model with these years, and so many periods in each."""

        def joined(parts: list[np.ndarray], kind: type = float) -> np.ndarray:
            return np.concatenate([np.empty(0, kind), *parts])

        series = joined([np.full(index.year.size, i) for i, index in enumerate(indices)], int)
        return cls(
            series=series,
            row=joined([index.year - years[0] for index in indices], int),
            timing=np.vstack([np.empty((0, periods)), *(_timing(own, periods) for own in indices)]),
            log_value=joined([np.log(index.value) for index in indices]),
            variance=joined([index.variance for index in indices]),
            used=np.ones(series.size),
        )

    def until(self, row: int) -> "Observations":
        return self._replace(used=self.used * (self.row <= row))

    def seen(self, biomass: ArrayLike) -> Array:
        """What each observation measures, of a biomass by (year, period)."""
        return (jnp.asarray(biomass)[self.row] * self.timing).sum(axis=1)

    def residuals(self, seen: ArrayLike, log_q: ArrayLike) -> Array:
        return self.log_value - jnp.asarray(log_q)[self.series] - jnp.log(seen)

    def log_variances(self, log_sd: ArrayLike) -> Array:
        return jnp.log(self.variance + jnp.exp(2 * jnp.asarray(log_sd))[self.series])

    def misfit(self, seen: ArrayLike, log_q: ArrayLike, log_sd: ArrayLike) -> Array:
        """Each series' negative log likelihood, without constants."""
        log_variance = self.log_variances(log_sd)
        each = (log_variance + self.residuals(seen, log_q) ** 2 * jnp.exp(-log_variance)) / 2
        return (self.series == jnp.arange(np.size(log_q))[:, None]) @ (self.used * each)

    @staticmethod
    def error_prior(log_sd: ArrayLike, prior: Sequence[ArrayLike] = VAGUE) -> Array:
        """Of log standard deviations whose precisions have a gamma prior of (shape, rate)."""
        log_variance = 2 * jnp.asarray(log_sd)
        return (prior[0] * log_variance + prior[1] * jnp.exp(-log_variance)).sum()

    def log_q_at(self, seen: ArrayLike, count: int) -> np.ndarray:
        """For a fit to start from: each of so many series' mean log ratio to what it measures."""
        gaps = self.used * (self.log_value - np.log(seen))
        seen_in = np.bincount(self.series, self.used, count)
        return np.bincount(self.series, gaps, count) / seen_in.clip(min=1)


def _timing(index: Index, periods: int) -> np.ndarray:
    """The share of each observation's span that lies in each of a model's periods."""
    whole = (index.period == 0)[:, None]
    start = np.where(whole, 0, (index.period[:, None] - 1) / index.periods)
    end = np.where(whole, 1, index.period[:, None] / index.periods)
    edges = np.arange(periods + 1) / periods
    return (np.minimum(end, edges[1:]) - np.maximum(start, edges[:-1])).clip(min=0) / (end - start)
