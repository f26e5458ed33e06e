"""The split of `split.terms`: pyGAM, with one smoothing weight that GCV picks from a list."""

import contextlib
import io
import operator
import warnings
from functools import reduce

import numpy as np
import pandas as pd
from pygam import LogisticGAM, s, te
from pygam.terms import Term
from pygam.utils import OptimizationError
from scipy.special import xlogy

from prawnstock.errors import FitError
from prawnstock.index.split.samples import Samples, require_enough
from prawnstock.index.split.settings import SplitSettings
from prawnstock.numerics.units import DAYS_PER_YEAR

_PREDICTION_ROWS = 20_000


def split_by_gcv(
    samples: Samples, wanted: pd.DataFrame, settings: SplitSettings
) -> tuple[np.ndarray, pd.DataFrame, pd.DataFrame]:
    """The shares at the wanted predictors, `split/fit` and `split/coefficients`."""
    x, held = samples.x[settings.variables], wanted[settings.variables]
    gam, candidates = _fit(x, samples.share, samples.weights, settings)
    for name in held.columns.drop("day_of_year", errors="ignore"):
        held[name] = held[name].clip(x[name].min(), x[name].max())
    return _predict(gam, held.to_numpy()), candidates, _coefficients(gam, settings)


def _terms(settings: SplitSettings, smoothing: float) -> Term:
    def spline(name: str, size: int) -> Term:
        cyclic = {"basis": "cp", "edge_knots": [0, DAYS_PER_YEAR]} if name == "day_of_year" else {}
        return s(settings.variables.index(name), n_splines=size, lam=smoothing, **cyclic)

    margins = [list(map(spline, term.variables, term.splines)) for term in settings.terms]
    return reduce(operator.add, (te(*m) if len(m) > 1 else m[0] for m in margins))


def _deviance(share: np.ndarray, expected: np.ndarray, weights: np.ndarray) -> float:
    expected = np.clip(expected, 1e-12, 1 - 1e-12)
    terms = xlogy(share, share / expected) + xlogy(1 - share, (1 - share) / (1 - expected))
    return float(2 * weights @ terms)


def _fit(
    x: pd.DataFrame, share: np.ndarray, weights: np.ndarray, settings: SplitSettings
) -> tuple[LogisticGAM, pd.DataFrame]:
    """Fit each candidate smoothing weight, and keep the lowest GCV score.

    pyGAM's own search takes the scale as 1, which does not hold for proportions by mass.
    """
    n = len(x)
    require_enough(share, 1 + sum(int(np.prod(term.splines)) for term in settings.terms))
    null = _deviance(share, np.full(n, weights @ share / n), weights)
    gams, rows = [], []
    for smoothing in settings.smoothing:
        gam = LogisticGAM(_terms(settings, smoothing), callbacks=["diffs"])
        row = {"smoothing": smoothing, "samples": n, "converged": False}
        # pyGAM reports a failure to converge by printing; the log of its steps is checked instead.
        with (
            contextlib.redirect_stdout(io.StringIO()),
            warnings.catch_warnings(action="ignore", category=RuntimeWarning),
            contextlib.suppress(OptimizationError),
        ):
            gam.fit(x.to_numpy(), share, weights=weights)
            deviance, edf = (
                _deviance(share, gam.predict_mu(x.to_numpy()), weights),
                gam.statistics_["edof"],
            )
            row |= {
                "edf": edf,
                "deviance_explained": 1 - deviance / null,
                "gcv": n * deviance / (n - edf) ** 2,
                "converged": bool(gam.logs_["diffs"][-1] < gam.tol and np.isfinite(deviance)),
            }
        gams.append(gam)
        rows.append(row)
    candidates = pd.DataFrame(rows)
    if not candidates["converged"].any():
        raise FitError(
            "The species split did not converge at any weight in split.smoothing. "
            "Try larger weights, or fewer splines."
        )
    best = candidates.loc[candidates["converged"], "gcv"].idxmin()
    return gams[best], candidates.assign(chosen=candidates.index == best)


def _predict(gam: LogisticGAM, x: np.ndarray) -> np.ndarray:
    """Once for each distinct cell and day, in blocks, because pyGAM builds dense bases."""
    distinct, back = np.unique(x, axis=0, return_inverse=True)
    blocks = range(0, len(distinct), _PREDICTION_ROWS)
    shares = [gam.predict_mu(distinct[i : i + _PREDICTION_ROWS]) for i in blocks]
    return np.concatenate([np.empty(0), *shares])[back]


def _coefficients(gam: LogisticGAM, settings: SplitSettings) -> pd.DataFrame:
    names = [*map(str, settings.terms), "intercept"]
    rows = [
        (name, basis, estimate)
        for i, name in enumerate(names)
        for basis, estimate in enumerate(gam.coef_[gam.terms.get_coef_indices(i)])
    ]
    return pd.DataFrame(rows, columns=["term", "basis", "estimate"])
