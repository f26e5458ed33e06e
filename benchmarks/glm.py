"""The search part of a fishing-power model, beside statsmodels on the same design held dense."""

from collections.abc import Iterator

import numpy as np
from harness import Bench, Row, Timed, apart, compared, largest_gap, timed
from scipy import sparse
from scipy.special import expit

# Years, months and vessels. With the intercept and three covariates, they give 380 columns.
LEVELS, COVARIATES = (42, 12, 325), 3


def design(rows: int) -> tuple[sparse.csc_array, np.ndarray]:
    """With whether each day had a catch."""
    rng = np.random.default_rng(1)
    factors = [sparse.eye_array(n, format="csr")[rng.integers(n, size=rows)][:, 1:] for n in LEVELS]
    numbers = np.column_stack([np.ones(rows), rng.normal(size=(rows, COVARIATES))])
    x = sparse.hstack([sparse.csr_array(numbers), *factors], "csc")
    return x, (rng.random(rows) < expit(x @ rng.normal(0, 0.2, x.shape[1]))).astype(float)


def ours(rows: int) -> Timed:
    """The coefficients and their standard errors, without the time of imports."""
    import glum  # noqa: F401

    from prawnstock.numerics.regression.families import Binomial
    from prawnstock.numerics.regression.glm import fit_glm

    def fit() -> list[np.ndarray]:
        fitted = fit_glm(x, y, Binomial())
        return [fitted.coefficients, np.sqrt(np.diag(fitted.covariance))]

    x, y = design(rows)
    return timed(fit)


def theirs(rows: int) -> Timed:
    from statsmodels.genmod.families import Binomial
    from statsmodels.genmod.generalized_linear_model import GLM

    def fit() -> list[np.ndarray]:
        fitted = GLM(y, dense, Binomial(), hasconst=True).fit()
        return [fitted.params, fitted.bse]

    x, y = design(rows)
    dense = x.toarray()
    return timed(fit)


def beside_statsmodels(bench: Bench) -> Iterator[Row]:
    rows = bench.size(50_000, 10_000)
    own, peer = apart(ours, rows), apart(theirs, rows)
    gap = largest_gap(own.answer, peer.answer)
    yield compared("glm", "statsmodels", own, peer, gap, 1e-6, "Gap in coefficients and errors")
