"""Which square cell a position lies in. Every stage draws the edges alike."""

from typing import Any

import numpy as np

# It keeps a position that is on an edge from falling either way by rounding.
_NUDGE = 1e-7


def cell_number(degrees: Any, size: float = 1.0) -> Any:
    """Counted from zero degrees, for an array, a column or a frame."""
    return np.floor(degrees / size + _NUDGE)


def cell_centre(degrees: Any, size: float) -> Any:
    return ((cell_number(degrees, size) + 0.5) * size).round(9)
