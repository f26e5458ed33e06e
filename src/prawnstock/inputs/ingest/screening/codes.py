"""Numbers such as 99999 that were written to mean "unknown"."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.special import betainc, gammainc

from prawnstock.inputs.ingest.screening.chance import FALSE_ALARM

# Each with the step between the values that could have been written instead.
CODES = {
    **{float("9" * count): 1.0 for count in range(2, 9)},
    **{float(digit * count): 1.0 for digit in "78" for count in range(4, 9)},
    **{float("9" * count + ".9"): 0.1 for count in range(1, 6)},
    **{float("9" * count + ".99"): 0.01 for count in range(1, 6)},
    **{float("9" * count + "8"): 1.0 for count in range(3, 8)},
}
# A code is compared with the values within this share of it, or within so many steps.
NEAR, FEWEST_STEPS = 0.1, 5
# It must be this many times as common as they are.
LEAST_HEAP = 5
# About so many codes lie within a column's range, and share the allowance of false alarms.
RIVALS = 4


def codes(
    values: np.ndarray, years_of: Callable[[np.ndarray], np.ndarray]
) -> Iterator[tuple[float, np.ndarray]]:
    """Each code with its records, if it is far commoner than its neighbours: in all, or in a year.

    `values` are as they were written, and `years_of` numbers the years of some of them from 0.
    """
    largest = np.nanmax(values, initial=0)
    for code, step in CODES.items():
        if code > largest or not (values == code).any():
            continue
        reach = max(NEAR * code, FEWEST_STEPS * step)
        near = np.flatnonzero((values >= code - reach) & (values <= code + reach))
        own, years = values[near] == code, years_of(near)
        count = np.bincount(years[own], minlength=years.max() + 1)
        rivals = np.bincount(years[~own], minlength=count.size)
        places = 2 * reach / step
        # The first is of all the years together.
        count, rivals = np.r_[count.sum(), count], np.r_[rivals.sum(), rivals]
        bars = FALSE_ALARM / RIVALS / np.r_[1, np.full(count.size - 1, count.size - 1)]
        unlikely = betainc(count.clip(1), rivals + 1, 1 / places) < bars
        coded = np.zeros(near.size, bool)
        for at in np.flatnonzero(unlikely & (count * places > LEAST_HEAP * rivals) & (count > 0)):
            around = np.flatnonzero((values > code / 2) & (values < 2 * code) & (values != code))
            usual = _recurrence(values[around[(years_of(around) == at - 1) | (at == 0)]], step)
            if count[at] > LEAST_HEAP * usual and gammainc(count[at], usual) < bars[at]:
                coded |= own & ((years == at - 1) | (at == 0))
            if coded[own].all():
                break
        if coded.any():
            yield code, near[coded]


def _recurrence(neighbours: np.ndarray, step: float) -> float:
    """How many others share a neighbour's value, as many do if catches are in cartons of 11 kg.

    Round numbers are left out, since they draw more than their share.
    """
    counts = np.unique(neighbours[(neighbours / step).round(6) % 5 != 0], return_counts=True)[1]
    return float((counts * (counts - 1)).sum() / max(counts.sum(), 1))
