"""Size compositions, and the number of independent prawns that each is worth."""

import numpy as np
import pandas as pd
from scipy import optimize
from scipy.special import gammaln

_LOG_PRECISIONS = (np.log(0.1), np.log(1e6))


def dirichlet_precision(counts: np.ndarray, means: np.ndarray) -> float:
    """The Dirichlet-multinomial's precision by maximum likelihood, given each row's mean shares."""
    caught, totals = counts > 0, counts.sum(axis=1)

    def misfit(log_precision: float) -> float:
        precision = np.exp(log_precision)
        alpha = precision * means[caught]
        by_size = gammaln(counts[caught] + alpha) - gammaln(alpha)
        return (gammaln(totals + precision) - gammaln(precision)).sum() - by_size.sum()

    found = optimize.minimize_scalar(misfit, bounds=_LOG_PRECISIONS, options={"xatol": 1e-9})
    return float(np.exp(found.x))


def pooled(counts: pd.DataFrame) -> tuple[pd.DataFrame, pd.Series, list[str]]:
    """Shares and effective sizes by composition, and the sources that have no repeated samples.

    `counts` has a column for each size, and is indexed by source, week, sex and sample. Prawns of
    one trawl are alike, which the differences among a composition's samples measure.
    """
    keys, sizes = ["source", "week", "sex"], counts.sum(axis=1)
    sums = counts.groupby(keys).transform("sum")
    means = sums.div(sums.sum(axis=1), axis=0)
    repeated = sizes.groupby(keys).transform("size") > 1
    inflation, unmeasured = pd.Series(1.0, counts.index), []
    sources = counts.index.get_level_values("source")
    for source in sources.unique():
        own = sources == source
        if (usable := own & repeated).any():
            precision = dirichlet_precision(counts[usable].to_numpy(), means[usable].to_numpy())
            inflation[own] = (sizes[own] + precision) / (1 + precision)
        else:
            unmeasured.append(source)
    effective = sizes.groupby(keys).sum() ** 2 / (sizes * inflation).groupby(keys).sum()
    return means.groupby(keys).first(), effective, unmeasured
