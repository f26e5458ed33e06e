"""The quasi-binomial GAM of the assessed species' share (Jarrett et al. 2023, factsheet 6)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import linalg, sparse
from scipy.special import expit, logit

from prawnstock.errors import FitError
from prawnstock.index.split.samples import Samples, require_enough
from prawnstock.index.split.settings import Smooth
from prawnstock.numerics.regression.families import Binomial
from prawnstock.numerics.regression.fitted import Fitted
from prawnstock.numerics.regression.reml import fit_gam
from prawnstock.numerics.regression.splines import Basis, tensor, thin_plate
from prawnstock.numerics.regression.uncertainty import clustered_covariance

QUASI_BINOMIAL = Binomial(scale=None)
# As in the workshop's models, the last day of a leap year is the first of the next.
SEASONAL_PERIOD = 365.0
# The samples of one month are taken as related. With fewer months than this, those of one day.
FEWEST_MONTHS = 30
_BLOCK_ROWS = 20_000


@dataclass(frozen=True)
class SplitGam:
    """A fitted model."""

    terms: list[Smooth]
    bases: list[Basis]
    samples: Samples
    fitted: Fitted

    def design(self, x: pd.DataFrame) -> np.ndarray:
        return _design(self.terms, self.bases, x)

    def blocks(self, x: pd.DataFrame) -> Iterator[tuple[slice, np.ndarray]]:
        """The design a few rows at a time, since it is dense."""
        for start in range(0, len(x), _BLOCK_ROWS):
            rows = slice(start, start + _BLOCK_ROWS)
            yield rows, self.design(x.iloc[rows])

    def logits(self, x: pd.DataFrame) -> np.ndarray:
        parts = (design @ self.fitted.coefficients for _, design in self.blocks(x))
        return np.concatenate([np.empty(0), *parts])

    def predict(self, x: pd.DataFrame) -> np.ndarray:
        return expit(self.logits(x))

    @property
    def owners(self) -> np.ndarray:
        """The term of each column."""
        sizes = [1, *(basis.size for basis in self.bases)]
        return np.repeat(["intercept", *map(str, self.terms)], sizes)

    @property
    def deviance_explained(self) -> float:
        return deviance_explained(self.samples, self.fitted.eta)

    @cached_property
    def covariance(self) -> np.ndarray:
        """Of the coefficients, allowing for the likeness of the samples of one survey."""
        months = self.samples.date.dt.to_period("M")
        trips = months if months.nunique() >= FEWEST_MONTHS else self.samples.date
        design = sparse.csc_array(self.design(self.samples.x))
        return clustered_covariance(design, self.fitted, pd.factorize(trips)[0])


def deviance_explained(samples: Samples, logits: np.ndarray) -> float:
    """Against one share for all the samples."""
    share, weights = samples.share, samples.weights
    null = np.full(share.size, logit(np.average(share, weights=weights)))
    left, whole = (weights @ QUASI_BINOMIAL.deviance(share, eta) for eta in (logits, null))
    return float(1 - left / whole)


def fit_split(samples: Samples, terms: list[Smooth]) -> SplitGam:
    """Weighted by catch. Every term can shrink to nothing, so terms may share a variable."""
    require_enough(samples.share, 1)
    bases = [_basis(term, samples.x).shrunk() for term in terms]
    require_enough(samples.share, 1 + sum(basis.size for basis in bases))
    penalties = linalg.block_diag(np.zeros((0, 1)), *(basis.penalties for basis in bases))
    design = _design(terms, bases, samples.x)
    try:
        fitted = fit_gam(design, samples.share, QUASI_BINOMIAL, penalties, samples.weights)
    except np.linalg.LinAlgError:
        fitted = None
    if fitted is None or not fitted.converged:
        raise FitError(
            "The species split did not converge. The two species may never be found together: "
            "check the samples, or give its terms fewer splines."
        )
    return SplitGam(terms, bases, samples, fitted)


def _basis(term: Smooth, x: pd.DataFrame) -> Basis:
    values = x[term.variables]
    if len(flat := values.columns[values.nunique() < 2]):
        raise FitError(
            f'Every species sample has the same {flat[0]}, so the term "{term}" of the split '
            "cannot be fitted. Check the grid, or use a model without it."
        )
    if term.thin_plate:
        return thin_plate(values.to_numpy(), term.splines[0])
    periods = [SEASONAL_PERIOD if name == "day_of_year" else None for name in term.variables]
    return tensor(values.to_numpy(), term.splines, periods)


def _design(terms: list[Smooth], bases: list[Basis], x: pd.DataFrame) -> np.ndarray:
    columns = (b.columns(x[t.variables].to_numpy()) for t, b in zip(terms, bases, strict=True))
    return np.hstack([np.ones((len(x), 1)), *columns])
