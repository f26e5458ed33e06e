"""Errors that allow for related rows, and their effect on totals of predictions."""

import numpy as np
from scipy import sparse

from prawnstock.numerics.regression.fitted import Fitted, inverse


def clustered_covariance(x: sparse.csc_array, fitted: Fitted, groups: np.ndarray) -> np.ndarray:
    """The sandwich estimate for rows that are related within groups, numbered from 0."""
    count, rows = groups.max() + 1, groups.size
    if count == 1:
        return fitted.covariance
    spread = (totalling(groups, fitted.scores, count) @ x).toarray() @ fitted.unscaled
    covariance = spread.T @ spread * count / (count - 1) * (rows - 1) / (rows - fitted.edf.sum())
    # A penalty's bias counts as error, as in the Bayesian covariance.
    if fitted.smoothing.size:
        sampling = fitted.unscaled @ fitted.information @ fitted.unscaled
        covariance += fitted.scale * (fitted.unscaled - sampling)
    # The scores of a column that lies in one group sum to zero, so the sandwich misses its error.
    own = np.array(
        [at.size > 0 and np.ptp(groups[at]) == 0 for at in np.split(x.indices, x.indptr[1:-1])]
    )
    if own.any():
        block = np.ix_(*[np.flatnonzero(own | (np.arange(own.size) == 0))] * 2)
        covariance[block] += fitted.scale * inverse(fitted.information[block])[0]
    return covariance


def totalling(groups: np.ndarray, amounts: np.ndarray, count: int) -> sparse.csr_array:
    """The matrix that sums rows by group, each times its amount. Group −1 is left out."""
    rows = np.flatnonzero(groups >= 0)
    return sparse.csr_array((amounts[rows], (groups[rows], rows)), shape=(count, groups.size))


def averaging(groups: np.ndarray, weights: np.ndarray, count: int) -> sparse.csr_array:
    """The same for weighted means. A group with no weight has a mean of zero."""
    totals = totalling(groups, weights, count)
    return sparse.diags_array(1 / np.maximum(totals.sum(axis=1), 1e-300)) @ totals
