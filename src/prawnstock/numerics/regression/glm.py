"""One function for every regression: statsmodels or glum for a GLM, and REML for a GAM."""

import warnings
from dataclasses import replace
from typing import Literal

import numpy as np
import tabmat
from scipy import sparse

from prawnstock.numerics.regression.families import Binomial, Family, Tweedie
from prawnstock.numerics.regression.fitted import Fitted, Matrix, describe
from prawnstock.numerics.regression.reml import fit_gam

Engine = Literal["statsmodels", "glum"]
# statsmodels takes about a second on this many cells, which is what importing glum costs.
LARGEST_DENSE_CELLS = 1_000_000


def engine_for(rows: int, columns: int) -> Engine:
    """statsmodels holds several dense copies of the design; glum keeps it sparse."""
    return "statsmodels" if rows * columns <= LARGEST_DENSE_CELLS else "glum"


def compact(x: sparse.csc_array) -> Matrix:
    """With its dense and sparse columns each stored in their own way."""
    return tabmat.from_csc(sparse.csc_matrix(x))


def fit_glm(
    x: sparse.csc_array,
    y: np.ndarray,
    family: Family,
    offset: np.ndarray | None = None,
    penalties: np.ndarray | None = None,
    engine: Engine | None = None,
) -> Fitted:
    """The first column is the intercept. Raises LinAlgError if the information is singular."""
    offset, matrix = np.zeros(y.size) if offset is None else offset, compact(x)
    if penalties is not None and len(penalties):
        return fit_gam(matrix, y, family, penalties, offset=offset)
    with warnings.catch_warnings(action="ignore"):  # convergence is judged below, for both alike
        if (engine or engine_for(*x.shape)) == "statsmodels":
            coefficients = _by_statsmodels(x.toarray(), y, family, offset)
        else:
            coefficients = _by_glum(matrix, y, family, offset)
        fitted = describe(
            matrix, y, family, np.ones(y.size), offset, coefficients, True, np.ones(0)
        )
    gradient = fitted.scores @ x
    # What one more step would take off the deviance.
    settled = gradient @ fitted.unscaled @ gradient < 1e-9 * (fitted.deviance + 1)
    return replace(fitted, converged=fitted.converged and bool(settled))


def _by_statsmodels(x: np.ndarray, y: np.ndarray, family: Family, offset: np.ndarray) -> np.ndarray:
    from statsmodels.genmod import families
    from statsmodels.genmod.generalized_linear_model import GLM

    if isinstance(family, Tweedie):
        theirs = families.Tweedie(var_power=family.power)
    else:
        theirs = families.Binomial() if isinstance(family, Binomial) else families.Gaussian()
    try:
        model = GLM(y, x, theirs, offset=offset, hasconst=True)
        return model.fit(maxiter=50, tol=1e-9, tol_criterion="params").params
    except ValueError as error:  # the weights have overflowed
        raise np.linalg.LinAlgError(error) from None


def _by_glum(x: Matrix, y: np.ndarray, family: Family, offset: np.ndarray) -> np.ndarray:
    from glum import GeneralizedLinearRegressor, TweedieDistribution

    if isinstance(family, Tweedie):
        theirs, link = TweedieDistribution(family.power), "log"
    else:
        theirs, link = (
            ("binomial", "logit") if isinstance(family, Binomial) else ("normal", "identity")
        )
    start = np.zeros(x.shape[1])
    start[0] = family.link(y.mean()) - offset.mean()
    model = GeneralizedLinearRegressor(
        alpha=0,
        family=theirs,
        link=link,
        fit_intercept=False,
        solver="irls-ls",
        max_iter=50,
        gradient_tol=1e-10,
        start_params=start,
    )
    return model.fit(x, y, offset=offset).coef_
