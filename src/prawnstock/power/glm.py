"""The two parts of the delta-lognormal GLM."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from statsmodels.discrete.discrete_model import Logit
from statsmodels.regression.linear_model import OLS

from prawnstock.errors import FitError
from prawnstock.power.design import Design

# On the logit scale, a larger effect between two boat days means that the fit has run away.
_RUNAWAY_LOGIT = 15.0


@dataclass(frozen=True)
class Part:
    """A fitted part. A column that was left out has a zero coefficient and no variance."""

    design: Design
    coefficients: np.ndarray
    covariance: np.ndarray
    kept: np.ndarray
    rows: np.ndarray
    """The boat days that it was fitted to."""

    def table(self, part: str) -> pd.DataFrame:
        frame = {
            "part": part,
            "role": np.where(self.design.efficiency, "efficiency", "abundance"),
            "term": self.design.names,
            "estimate": self.coefficients,
            "se": np.sqrt(np.maximum(np.diag(self.covariance), 0)),
        }
        return pd.DataFrame(frame)[self.kept]


def fit_harvest(
    design: Design, catch_kg: np.ndarray, rows: np.ndarray, vessels: np.ndarray
) -> Part:
    """Least squares on the log of positive catches."""
    rows = rows & (catch_kg > 0)
    kept = _independent_columns(design, rows, "harvest")
    model = OLS(np.log(catch_kg[rows]), design.matrix[np.ix_(rows, kept)], hasconst=True)
    model.rank = kept.sum()  # spares statsmodels a singular value decomposition
    result = model.fit(method="qr", **_errors_by_vessel(vessels[rows]))
    return _part(design, rows, kept, result.params, result.cov_params())


def fit_search(design: Design, catch_kg: np.ndarray, rows: np.ndarray, vessels: np.ndarray) -> Part:
    """Logistic regression of whether anything was caught."""
    caught = catch_kg > 0
    rows = _without_certain_levels(design, caught, rows)
    kept = _independent_columns(design, rows, "search")
    x = design.matrix[np.ix_(rows, kept)]
    try:
        with warnings.catch_warnings(action="ignore"):
            result = Logit(caught[rows].astype(float), x, check_rank=False).fit(
                disp=False, maxiter=50, **_errors_by_vessel(vessels[rows])
            )
        effects = (x * result.params)[:, design.efficiency[kept]]
        settled = (
            result.mle_retvals["converged"] and (np.ptp(effects, axis=0) < _RUNAWAY_LOGIT).all()
        )
    except np.linalg.LinAlgError:
        settled = False
    if not settled:
        raise FitError(
            "The search part of the fishing-power GLM did not converge: a term separates the days "
            'with no catch from the rest. Give that term "part: harvest" in power.terms.'
        )
    return _part(design, rows, kept, result.params, result.cov_params())


def _errors_by_vessel(vessels: np.ndarray) -> dict:
    """One vessel's days are not independent, so errors are clustered by vessel."""
    groups, names = pd.factorize(vessels)
    return {"cov_type": "cluster", "cov_kwds": {"groups": groups}} if len(names) > 1 else {}


def _without_certain_levels(design: Design, caught: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Drop abundance levels, such as a year, in which every day had the same outcome.

    Their coefficients are infinite, and in that limit their days say nothing about the others.
    """
    indicator = ~design.efficiency & np.isin(design.matrix[rows], (0, 1)).all(axis=0)
    levels = design.matrix[:, indicator] == 1
    while True:
        successes, trials = levels[rows & caught].sum(axis=0), levels[rows].sum(axis=0)
        certain = (trials > 0) & ((successes == 0) | (successes == trials))
        if not certain.any():
            return rows
        rows = rows & ~levels[:, certain].any(axis=1)


def _independent_columns(design: Design, rows: np.ndarray, part: str) -> np.ndarray:
    """Columns that earlier ones do not span. Efficiency must stay apart from abundance."""
    x = design.matrix[rows]
    gram = x.T @ x
    kept = _independent(gram)
    if rows.sum() <= kept.sum():
        raise FitError(
            f"The {part} part of the fishing-power GLM has only {rows.sum()} usable boat days, "
            "too few for its terms. Check the covariates, or simplify power.terms."
        )
    # What efficiency terms share with the intercept or each other cancels from the series.
    alone = np.flatnonzero(design.efficiency | (np.arange(kept.size) == 0))
    confounded = alone[_independent(gram[np.ix_(alone, alone)]) & ~kept[alone]]
    if confounded.size:
        raise FitError(
            f'The efficiency term "{design.terms[confounded[0]]}" is confounded with the abundance '
            f"terms in the {part} part of the fishing-power GLM: it does not vary among boats "
            "that fish at the same time. Remove it from power.terms."
        )
    return kept


def _independent(gram: np.ndarray) -> np.ndarray:
    """Gaussian elimination in column order, skipping each pivot that has vanished."""
    scale = np.sqrt(np.diag(gram)).clip(min=1e-300)
    rest = gram / scale / scale[:, None]
    kept = np.zeros(len(gram), bool)
    for j in range(len(gram)):
        if rest[j, j] > 1e-9:
            kept[j] = True
            rest[j:, j:] -= np.outer(rest[j:, j], rest[j, j:]) / rest[j, j]
    return kept


def _part(
    design: Design,
    rows: np.ndarray,
    kept: np.ndarray,
    estimates: np.ndarray,
    covariance: np.ndarray,
) -> Part:
    coefficients, whole = np.zeros(kept.size), np.zeros((kept.size, kept.size))
    coefficients[kept], whole[np.ix_(kept, kept)] = estimates, covariance
    return Part(design, coefficients, whole, kept, rows)
