"""The statistics behind the checks (Carvalho et al. 2021)."""

from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike


class Runs(NamedTuple):
    """A runs test."""

    observations: int
    runs: int
    expected: float
    p_value: float


def runs_test(residuals: ArrayLike) -> Runs:
    """The exact chance of so few runs of one sign, were the signs in random order.

    Residuals that all have one sign get the chance of that, were each sign a coin's toss.
    """
    values = np.asarray(residuals, float)
    above = values[values != 0] > 0
    n, a = above.size, int(above.sum())
    if a in (0, n):
        return Runs(n, min(n, 1), min(n, 1), min(1.0, 2.0 ** (1 - n)))
    b, runs = n - a, 1 + int((above[1:] != above[:-1]).sum())

    def orders(of_a: int, of_b: int) -> int:
        return comb(a - 1, of_a - 1) * comb(b - 1, of_b - 1)

    ways = sum(orders(r // 2, r - r // 2) + orders(r - r // 2, r // 2) for r in range(2, runs + 1))
    return Runs(n, runs, 1 + 2 * a * b / n, ways / comb(n, a))


def mohns_rho(peeled: ArrayLike, full: ArrayLike) -> float:
    """The mean relative gap between each peel's last estimate and the full fit's of that year."""
    return float(np.mean(np.divide(peeled, full) - 1))


def mase(observed: ArrayLike, predicted: ArrayLike, naive: ArrayLike) -> float:
    """The mean absolute error of the logs, over that of the naive forecast."""
    errors = (np.abs(np.log(np.divide(observed, guess))).mean() for guess in (predicted, naive))
    model, benchmark = errors
    return float(model / benchmark) if benchmark > 0 else np.nan
