"""Draws of a fit, each with its own stock-recruit curve."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import jax
import numpy as np
import pandas as pd
from jax import Array

from prawnstock.engine.wording import counted
from prawnstock.errors import FitError
from prawnstock.stocks.delay_difference.curves import Curve, fit_curve, recruits_by
from prawnstock.stocks.delay_difference.dynamics import Survivors
from prawnstock.stocks.delay_difference.model import DelayModel, fished_year
from prawnstock.stocks.delay_difference.subject import DelaySubject
from prawnstock.stocks.fit_tables import covariance_matrix
from prawnstock.stocks.refitting import FEWEST_PAIRS

# The steps of the search for each draw's corrected curve.
_CORRECTIONS = 4


class Sampling(NamedTuple):
    """How the fleet and the indices see the stock, in each draw."""

    q: np.ndarray
    """(draw, fleet). A model that is driven by catch has one for all fleets."""
    sigma: np.ndarray
    """Of log CPUE, or of the square root of catch."""
    index_q: np.ndarray
    """(draw, index)."""
    index_sd: np.ndarray


class Past(NamedTuple):
    """The fitted years, by (draw, year)."""

    spawners: np.ndarray
    recruits: np.ndarray
    biomass_t: np.ndarray
    f: np.ndarray
    """(draw, year, period)."""
    shares: np.ndarray
    """(draw, period), of a year's recruits."""
    first: Survivors
    """Before the first year."""
    last: Survivors
    sampling: Sampling


@dataclass(frozen=True)
class Draws:
    """The first is the best fit. Each of the rest takes parameters from the fit's covariance,
    resamples the residuals of the curve through its spawners and recruits, and fits it again."""

    subject: DelaySubject
    best: np.ndarray
    """The best fit's `x`."""
    past: Past
    picks: np.ndarray
    """(draw, pair): whose residual each pair is given."""

    @classmethod
    def of(
        cls, subject: DelaySubject, assessment: Mapping[str, pd.DataFrame], count: int
    ) -> "Draws":
        """The best fit and so many more, from `assessment/state` and `covariance`."""
        if (paired := subject.paired).size < FEWEST_PAIRS:
            raise FitError(
                f"There are only {counted(paired.size, 'year')} of recruits, too few for a "
                f"stock-recruit curve."
            )
        rng, free = np.random.default_rng(subject.settings.yields.seed), subject.parameters.free
        best = assessment["state"].sort_values("position")["value"].to_numpy()
        root = np.linalg.cholesky(covariance_matrix(assessment["covariance"])[np.ix_(free, free)])
        x = np.tile(best, (count + 1, 1))
        x[1:, free] += rng.standard_normal((count, free.sum())) @ root.T
        picks = rng.integers(paired.size, size=(count + 1, paired.size))
        picks[0] = np.arange(paired.size)
        return cls(subject, best, jax.tree.map(np.asarray, _past(subject.model, x)), picks)

    @property
    def pairs(self) -> tuple[np.ndarray, np.ndarray]:
        """Spawners, and the next year's recruits."""
        paired = self.subject.paired
        return self.past.spawners[:, paired - 1], self.past.recruits[:, paired]

    def curve(self, kind: str) -> Curve:
        """Each draw's. That of the best fit is by least squares, and is never corrected."""
        spawners, recruits = self.pairs
        first = fit_curve(kind, spawners, recruits)
        resampled = np.take_along_axis(first.residuals, self.picks, axis=1)
        if not self.subject.settings.yields.correct_bias:
            return fit_curve(kind, spawners, recruits * np.exp(resampled - first.residuals))
        alpha, beta, _ = self._explaining(kind, first, resampled)
        alpha[0], beta[0] = first.alpha[0], first.beta[0]
        return Curve(alpha, beta, first.residuals)

    def _explaining(self, kind: str, fitted: Curve, residuals: np.ndarray) -> Curve:
        """The curve whose stock, with such residuals, would be fitted as the real one was.

        Recruits become the next spawners, so a fit overstates how well a small stock recruits:
        the time-series bias. A fit to the replayed stock has the same bias, which cancels.
        """
        spawners, trial = self.pairs[0], fitted

        def line(curve: Curve) -> np.ndarray:
            return recruits_by(kind, curve.alpha[:, None], curve.beta[:, None], spawners)

        for _ in range(_CORRECTIONS):
            trial = trial._replace(beta=trial.beta.clip(min=0))
            again = fit_curve(kind, *self._replayed(kind, trial.alpha, trial.beta, residuals))
            residuals = residuals * (fitted.sigma / again.sigma)[:, None]
            trial = fit_curve(kind, spawners, line(trial) * line(fitted) / line(again))
        return trial

    def _replayed(
        self, kind: str, alpha: np.ndarray, beta: np.ndarray, residuals: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The pairs of a stock with these curves and residuals, fished as the real one was."""
        past, paired, model = self.past, self.subject.paired, self.subject.model.without_data()
        left, spawners, recruits = past.first, past.spawners.copy(), past.recruits.copy()
        multiples = dict(zip(paired, np.exp(residuals.T), strict=True))
        for row in range(paired[-1] + 1):
            if row in multiples:
                expected = recruits_by(kind, alpha, beta, spawners[:, row - 1])
                recruits[:, row] = expected * multiples[row]
            arriving = recruits[:, row, None] * past.shares
            left, _, spawners[:, row], _ = fished_year(model, left, arriving, past.f[:, row])
        return spawners[:, paired - 1], recruits[:, paired]


@jax.jit
@partial(jax.vmap, in_axes=(None, 0))
def _past(model: DelayModel, x: Array) -> Past:
    (last, periods), (q, shares, _, recruits) = model.run(x), model.unpack(x)
    sigma, of_indices = model.observe(x, periods)[2], map(jax.numpy.exp, model.index_parameters(x))
    return Past._make(
        (
            model.spawners(periods),
            recruits,
            model.biomass_t(periods),
            model.fishing_mortality(x, periods),
            shares,
            model.start(x),
            last,
            Sampling._make((q, sigma, *of_indices)),
        )
    )
