"""Row-by-row arithmetic on long arrays."""

from collections.abc import Callable

import numpy as np

_ROWS = 1 << 15


def by_blocks(function: Callable[..., np.ndarray], *columns: np.ndarray) -> np.ndarray:
    """`function(*columns)`, with temporaries that stay in the cache however long the file is."""
    result = np.empty(len(columns[0]), function(*(column[:0] for column in columns)).dtype)
    for start in range(0, len(result), _ROWS):
        block = slice(start, start + _ROWS)
        result[block] = function(*(column[block] for column in columns))
    return result
