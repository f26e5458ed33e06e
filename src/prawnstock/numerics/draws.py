"""Draws of estimates from their covariance."""

import numpy as np


def lognormal_draws(
    mean: np.ndarray,
    covariance: np.ndarray,
    count: int,
    rng: np.random.Generator,
    antithetic: bool = False,
) -> np.ndarray:
    """With the medians and relative covariance of the fit. A quantity that is zero stays so.

    The second half of `antithetic` draws mirrors the first, so that their medians are the fit's.
    """
    size = np.where(mean > 0, mean, np.inf)
    variances, axes = np.linalg.eigh(covariance / np.outer(size, size))
    # The smallest are rounding error, whose roots would differ from one machine to another.
    variances = np.where(variances > 1e-12 * variances[-1], variances, 0.0)
    root = axes * np.sqrt(variances) @ axes.T  # symmetric, so no sign is arbitrary
    scores = rng.standard_normal((count, mean.size))
    if antithetic:
        scores[count - count // 2 :] = -scores[: count // 2]
    return mean * np.exp(scores @ root)
