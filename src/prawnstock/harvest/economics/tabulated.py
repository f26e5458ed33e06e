"""A size-structured stock whose projection takes a hundredth of the time, for repeated searches.

A year is linear in the prawns that enter it, and growth leaves few shapes for those that it hands
on. So it is a small matrix, which is interpolated in the two strategies' efforts.
"""

from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from numpy.polynomial import chebyshev

from prawnstock.stocks.size_structured import Course, SizedStock, held_to, next_recruits

_NODES, _SHAPES = 8, 14
# So few nodes cannot follow a strategy beyond this annual F, at which no stock would last.
_MOST_F = 4.0
_OUTPUTS, _SPAWNERS = len(Course._fields), Course._fields.index("stock")


class TabulatedStock(NamedTuple):
    """It shares the fields of `start_and_recruitment` with `SizedStock`."""

    table: np.ndarray
    """Chebyshev coefficients of a year, by (first effort, second effort, input, output)."""
    reach: np.ndarray
    """The most days of each strategy that it covers."""
    shapes: np.ndarray
    """(shape, sex, size)."""
    carried: Array | np.ndarray
    recruits: float
    alpha: float
    beta: float
    deviations: np.ndarray

    def project(self, effort: Array, years: int = 0) -> Course:
        at = jnp.minimum(2 * effort / self.reach - 1, 1.0)
        terms = [jnp.ones_like(at), at]
        while len(terms) < _NODES:
            terms.append(2 * at * terms[-1] - terms[-2])
        first, second = jnp.stack(terms).T
        weights = (first[:, :, None] * second[:, None]).reshape(len(effort), -1)
        matrices = jnp.tensordot(weights, self.table.reshape(-1, *self.table.shape[2:]), 1)

        def year(state: tuple[Array, Array], now: tuple[Array, Array]) -> tuple[tuple, Course]:
            old, each = jnp.append(*state) @ now[0][:-1], now[0][-1]
            recruits = next_recruits(
                old[_SPAWNERS], each[_SPAWNERS], self.alpha * jnp.exp(now[1]), self.beta
            )
            both = old + each * recruits
            return (both[_OUTPUTS:], recruits), Course(*both[:_OUTPUTS])

        start = jnp.tensordot(self.shapes, self.carried, 2), jnp.asarray(self.recruits)
        return jax.lax.scan(year, start, (held_to(matrices, years), jnp.asarray(self.deviations)))[
            1
        ]


def start_and_recruitment(stock: SizedStock) -> dict[str, Any]:
    """The fields that a tabulated stock has too, and that can change without a new table."""
    names = "carried", "recruits", "alpha", "beta", "deviations"
    return {name: getattr(stock, name) for name in names}


@jax.jit
def _year(stock: SizedStock, days: Array) -> tuple[Array, Array]:
    """What one prawn of each sex and size gives, then a recruit of this year and of the next."""
    units = jnp.eye(stock.carried.size + 2)
    carried = units[:, :-2].reshape(-1, *stock.carried.shape)
    course, handed_on = jax.vmap(stock.year, (0, 0, 0, None))(carried, units[-2], units[-1], days)
    return jnp.stack(course, axis=1), handed_on.reshape(len(units), -1)


def tabulate(stock: SizedStock, reach: np.ndarray) -> TabulatedStock:
    """Effort beyond its reach counts as that reach."""
    reach = np.minimum(
        reach, _MOST_F / (stock.known.catchability * stock.effort_shares).sum(axis=0)
    )
    nodes = chebyshev.chebpts1(_NODES)
    efforts = [reach * (np.array([a, b]) + 1) / 2 for a in nodes for b in nodes]
    years = zip(*(_year(stock, days) for days in efforts), strict=True)
    outputs, handed_on = map(np.array, years)
    young = handed_on[:, -2:].reshape(-1, stock.carried.size)
    older = young @ handed_on[:: _NODES + 1, :-2]
    seen = np.vstack([young, *older, np.ravel(stock.carried) / stock.recruits])
    shapes = np.linalg.svd(seen, full_matrices=False)[2][:_SHAPES]
    whole = np.concatenate([outputs, handed_on @ shapes.T], axis=2)
    small = np.concatenate([shapes @ whole[:, :-2], whole[:, -2:]], axis=1)
    inverse = np.linalg.inv(chebyshev.chebvander(nodes, _NODES - 1))
    table = np.tensordot(np.kron(inverse, inverse), small, 1)
    return TabulatedStock(
        table.reshape(_NODES, _NODES, *small.shape[1:]),
        reach,
        shapes.reshape(-1, *stock.carried.shape),
        **start_and_recruitment(stock),
    )
