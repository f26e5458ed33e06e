"""How unlikely a departure is, by the scatter that these data show in their other years.

Surprise is minus the logarithm of a probability.
"""

import numpy as np
from scipy.special import gammainc, log_ndtr, ndtri

from prawnstock.inputs.ingest.screening.fleet import Groups

# The chance that one check of one column raises a false alarm, if its model of the scatter holds.
FALSE_ALARM = 0.004
# A value is named with others of its year only if it is at least this rare itself.
RARE = 0.003
MAD_TO_SD = 1.4826
# A quantile is used only if this many values lie beyond it.
FEWEST_BEYOND = 15
# With fewer values in the other years, a year is judged by its own too.
FEWEST_OTHERS = 150


def needed(tests: np.ndarray) -> np.ndarray:
    """The surprise that a finding needs in each year, given how many tests each year has.

    Half of the allowance goes to the last year, which is new and weighs most in the advice.
    """
    shares = np.full(tests.size, float(tests.sum()))
    shares[-1] = tests[-1]
    return np.log(2 * np.maximum(shares, 1) / FALSE_ALARM)


def beyond_chance(surprise: np.ndarray, years: np.ndarray, tests: np.ndarray) -> np.ndarray:
    """Which are too far out to be chance, or are among too many of their year that are nearly so.

    `tests` counts each year's values, of which these are the most extreme.
    """
    chosen, bars = np.zeros(surprise.size, bool), tests * np.exp(-needed(tests))
    rare = np.flatnonzero(surprise > -np.log(RARE))
    for year in np.unique(years[rare]):
        own = rare[years[rare] == year]
        own = own[np.argsort(-surprise[own], kind="stable")]
        rank, by_chance = np.arange(1, own.size + 1), tests[year] * np.exp(-surprise[own])
        # The allowance is spread over the ranks, and at most a fifth of those named may be chance.
        unlikely = gammainc(rank, by_chance) * rank * (rank + 1) < bars[year]
        chosen[own[: rank[unlikely & (by_chance < rank / 5)].max(initial=0)]] = True
    return chosen


def robust_sd(departures: np.ndarray) -> float:
    return MAD_TO_SD * float(np.median(np.abs(departures))) if departures.size else np.nan


class Histograms:
    """Each group's values in narrow bins, from which quantiles follow with no sorting."""

    def __init__(
        self, groups: Groups, values: np.ndarray, unused: np.ndarray, most: float, bins: int
    ) -> None:
        """The bins run from -`most` to `most`. The rows `unused` are not counted."""
        self.edges = np.linspace(-most, most, bins + 1)
        at = np.multiply(values, bins / (2 * most), dtype=np.float32)
        at += bins / 2
        cells = groups.key * bins
        cells += at.clip(0, bins - 1, out=at).astype(np.int16)
        size = len(groups) * bins
        counts = np.bincount(cells, minlength=size) - np.bincount(cells[unused], minlength=size)
        self.counts = counts.reshape(-1, bins)

    def quantile(self, counts: np.ndarray, share: np.ndarray | float) -> np.ndarray:
        """Of each row of `counts`, which is made of these histograms. NaN where it is empty."""
        below = counts.cumsum(axis=1)
        wanted = share * below[:, -1]
        at = (below < wanted[:, None]).sum(axis=1).clip(max=counts.shape[1] - 1)
        each = np.arange(len(counts))
        inside = np.where(below[:, -1] > 0, counts[each, at].clip(1), np.nan)
        return self.edges[at + 1] - (below[each, at] - wanted) / inside * np.diff(self.edges[:2])


class Tail:
    """One side of the scatter, whose normal score is a power curve through two far quantiles.

    It is the normal's where the data are normal, and at its heaviest is past the exponential. So a
    fishery with aggregations needs a far larger departure than a steady one.
    """

    def __init__(self, scatter: Histograms, side: int, least_sd: float) -> None:
        """`scatter` is by year, and `side` is 1 or -1. No tail is lighter than `least_sd` gives."""
        own = scatter.counts[:, ::side]
        others = own.sum(axis=0) - own
        counts = np.where(others.sum(axis=1, keepdims=True) < FEWEST_OTHERS, others + own, others)
        far = (FEWEST_BEYOND / counts.sum(axis=1).clip(1)).clip(0.001, 0.15)
        near = np.minimum(10 * far, 0.3)
        self._score, near_score = ndtri(1 - far), ndtri(1 - near)
        at_far = np.fmax(scatter.quantile(counts, 1 - far), least_sd * self._score)
        at_near = np.fmax(scatter.quantile(counts, 1 - near), least_sd * near_score)
        power = np.log(self._score / near_score) / np.log(at_far / at_near).clip(0.01)
        # A heavy tail flattens further out. This exponent gives the exponential's own chances.
        self._power = (power**1.3).clip(0.5, 1)
        # A year may be more scattered throughout, which its many ordinary values show.
        widths = [np.fmax(scatter.quantile(each, 0.85), least_sd) for each in (own, counts)]
        margin = 1 + 2 / np.sqrt(own.sum(axis=1).clip(1))
        wider = np.where(own.sum(axis=1) >= FEWEST_OTHERS, widths[0] / widths[1] / margin, 1)
        self._sizes = counts.sum(axis=1).clip(1)
        self._far = at_far * wider.clip(1, 2) * (1 + 1 / np.sqrt(self._sizes))
        self._edges, self._beyond = scatter.edges, counts[:, ::-1].cumsum(axis=1)[:, ::-1]

    def seen(self, departures: np.ndarray, years: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """How many of the values behind the curve go as far, and how many there are."""
        at = np.searchsorted(self._edges[1:-1], departures)
        return self._beyond[years, at], self._sizes[years]

    def surprise(self, departures: np.ndarray, years: np.ndarray) -> np.ndarray:
        """Of departures towards this side."""
        relative = departures.clip(0) / self._far[years]
        return -log_ndtr(-self._score[years] * relative ** self._power[years])
