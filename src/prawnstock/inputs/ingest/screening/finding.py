"""What a check returns."""

from typing import NamedTuple

import numpy as np


class Finding(NamedTuple):
    """Rows that are implausible for one reason."""

    kind: str
    rows: np.ndarray
    expected: np.ndarray
    """A plausible value for each of the rows."""
    evidence: str
    """Why, as the rest of a sentence that begins with the column's name."""
    factor: float = np.nan
    """How many times too large the values are, if they are in another unit."""
    code: float = np.nan
    """The code as it is written, if it is one."""


def times(factor: float) -> str:
    """'2.2 times', or '1/1,000 of'."""
    size = float(f"{max(factor, 1 / factor):.2g}")
    figure = f"{size:,.0f}" if size >= 10 else f"{size:g}"
    return f"{figure} times" if factor >= 1 else f"1/{figure} of"
