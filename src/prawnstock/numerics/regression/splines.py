"""Spline bases and their roughness penalties (Wood 2017, chapter 5).

Each basis is rotated so that its penalties are diagonal, which makes REML cheap. None holds the
constant, which the model's intercept supplies.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from scipy import linalg
from scipy.interpolate import CubicSpline
from scipy.sparse.linalg import eigsh
from scipy.spatial.distance import cdist

# A thin-plate basis is worked out from at most this many of the distinct points.
MOST_KNOTS = 1000
_KERNEL_ROWS = 4000


@dataclass(frozen=True)
class Basis:
    """The columns of one smooth term."""

    columns: Callable[[np.ndarray], np.ndarray]
    """From (rows, variables) to (rows, columns)."""
    penalties: np.ndarray
    """(penalty, column): the diagonal of each penalty matrix."""

    @property
    def size(self) -> int:
        return self.penalties.shape[1]

    def shrunk(self) -> "Basis":
        """With one more penalty on what the others leave free, so that terms may overlap."""
        free = self.penalties.sum(axis=0) == 0
        return Basis(self.columns, np.vstack([self.penalties, free])) if free.any() else self


def tensor(values: np.ndarray, sizes: Sequence[int], periods: Sequence[float | None]) -> Basis:
    """A cubic regression spline of one variable, or the product of several.

    A variable with a period is cyclic. Any other is held flat beyond the range of `values`.
    """
    splines, roughness = zip(*map(_margin, values.T, sizes, periods), strict=True)

    def columns(new: np.ndarray) -> np.ndarray:
        margins = [spline(x) for spline, x in zip(splines, new.T, strict=True)]
        return reduce(_row_products, margins)[:, 1:]

    grids = np.meshgrid(*roughness, indexing="ij")
    return Basis(columns, np.array([grid.ravel()[1:] for grid in grids]))


def _row_products(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return (a[:, :, None] * b[:, None, :]).reshape(len(a), a.shape[1] * b.shape[1])


def _margin(
    x: np.ndarray, size: int, period: float | None
) -> tuple[Callable[[np.ndarray], np.ndarray], np.ndarray]:
    """Functions whose first is constant, and the integral of each one's squared curvature."""
    if period is None:
        distinct = np.unique(x)
        knots = np.quantile(distinct, np.linspace(0, 1, min(size, distinct.size)))
        at_knots, smooth = np.eye(knots.size), [np.ones(knots.size), knots - knots.mean()]
    else:
        knots = np.linspace(0, period, size)
        at_knots, smooth = np.eye(size - 1)[np.arange(size) % (size - 1)], [np.ones(size - 1)]
    ends = "natural" if period is None else "periodic"
    bend, gaps = CubicSpline(knots, at_knots, bc_type=ends)(knots, 2), np.diff(knots)[:, None]
    # The curvature is linear between knots, so Simpson's rule integrates its square exactly.
    points = (bend[:-1], bend[:-1] + bend[1:], bend[1:])
    penalty = np.sum([(gaps * values).T @ values for values in points], axis=0) / 6
    rotation, roughness = _diagonalise(penalty, np.column_stack(smooth))
    spline = CubicSpline(knots, at_knots @ rotation, bc_type=ends)
    if period is None:
        return lambda new: spline(np.clip(new, knots[0], knots[-1])), roughness
    return spline, roughness


def _diagonalise(penalty: np.ndarray, smooth: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """An orthogonal rotation that starts with the unpenalised directions, and the new diagonal."""
    free = smooth.shape[1]
    frame = linalg.qr(smooth)[0]
    roughness, turn = np.linalg.eigh(frame[:, free:].T @ penalty @ frame[:, free:])
    rotation = _signed(np.hstack([frame[:, :free], frame[:, free:] @ turn]))
    return rotation, np.append(np.zeros(free), roughness / roughness.max(initial=1e-300))


def _signed(vectors: np.ndarray) -> np.ndarray:
    """An eigenvector's sign is arbitrary. Fixing it makes coefficients alike on every machine."""
    lopsided = np.exp(np.linspace(0, 1, len(vectors)))
    return vectors * np.where(lopsided @ vectors < 0, -1, 1)


def thin_plate(values: np.ndarray, size: int) -> Basis:
    """An isotropic smooth of two variables in the same unit (Wood 2003)."""
    knots = np.unique(values, axis=0)
    knots = knots[np.unique(np.linspace(0, len(knots) - 1, MOST_KNOTS).round().astype(int))]
    centre, size = knots.mean(axis=0), min(size, len(knots))
    knots = knots - centre
    kernel = _kernel(knots, knots)
    if 4 * size < len(knots):
        strengths, vectors = eigsh(kernel, size, v0=np.cos(np.arange(len(knots))))
    else:
        strengths, vectors = np.linalg.eigh(kernel)
        strongest = np.argsort(-np.abs(strengths))[:size]
        strengths, vectors = strengths[strongest], vectors[:, strongest]
    bent = linalg.null_space(np.column_stack([np.ones(len(knots)), knots]).T @ vectors)
    roughness, turn = np.linalg.eigh(bent.T * strengths @ bent)
    weights = _signed(vectors @ bent @ turn) / np.sqrt(roughness)
    low, high = values.min(axis=0), values.max(axis=0)

    def columns(new: np.ndarray) -> np.ndarray:
        # Complex numbers sort far quicker than rows do, and many rows share a cell.
        points, back = np.unique(np.clip(new, low, high) @ [1, 1j], return_inverse=True)
        points = np.column_stack([points.real, points.imag]) - centre
        blocks = np.array_split(points, 1 + len(points) // _KERNEL_ROWS)
        return np.hstack([points, np.vstack([_kernel(b, knots) @ weights for b in blocks])])[back]

    return Basis(columns, np.append(np.zeros(2), np.ones(roughness.size))[None])


def _kernel(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    squared = cdist(a, b, "sqeuclidean")
    return squared * np.log(np.maximum(squared, 1e-300))
