"""The path of effort with the largest value, under linear constraints (eqs 22 and 26-29)."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import optimize

from prawnstock.engine.wording import listed
from prawnstock.errors import FitError

# From effort by (free year, strategy): each year's profit, and its derivatives by that effort.
Profits = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
# A constraint binds within so many boat days.
BINDS_WITHIN = 0.05
_SETTLED_DAYS, _MOST_SEARCHES = 1.0, 6


class Constraint(NamedTuple):
    """(weights × effort).sum() ≥ floor, in boat days."""

    name: str
    year: int
    """Counted from 0."""
    weights: np.ndarray
    floor: float

    def slack(self, effort: np.ndarray) -> float:
        return float((self.weights * effort).sum() - self.floor)


class Optimum(NamedTuple):
    effort: np.ndarray
    profits: np.ndarray
    npv: float
    value: float
    """The net present value less the penalty on losses. This is what is maximised."""


def discounts(years: int, rate: float) -> np.ndarray:
    """Eq 22, in which the last year's profit goes on for ever."""
    factors = (1 + rate) ** -np.arange(years, dtype=float)
    factors[-1] /= rate
    return factors


def _system(constraints: list[Constraint], size: int) -> tuple[np.ndarray, np.ndarray]:
    rows = np.array([c.weights.ravel() for c in constraints]).reshape(-1, size)
    return rows, np.array([c.floor for c in constraints])


def conflict(constraints: list[Constraint], size: int) -> list[str]:
    """The names of some constraints that cannot all be met, none of them needless."""

    def can_meet(names: list[str]) -> bool:
        rows, floors = _system([c for c in constraints if c.name in names], size)
        return not len(rows) or optimize.linprog(np.zeros(size), -rows, -floors).status == 0

    names = list(dict.fromkeys(c.name for c in constraints))
    if can_meet(names):
        return []
    for name in names.copy():
        if not can_meet(others := [other for other in names if other != name]):
            names = others
    return names


def best_effort(
    profits: Profits,
    start: np.ndarray,
    constraints: list[Constraint],
    rate: float,
    loss_penalty: float,
    roughly: bool = False,
) -> Optimum:
    """The search is scaled by its start, so it is repeated from its answer until that stays put.

    From a good start, one search finds the effort `roughly`, to a few days.
    """
    if names := conflict(constraints, start.size):
        raise FitError(f"The limits on effort cannot all be met: {listed(names)}.")
    for _ in range(_MOST_SEARCHES):
        found = _search(profits, start, constraints, rate, loss_penalty)
        if roughly or np.abs(found.effort - start).max() < _SETTLED_DAYS:
            return found
        start = found.effort
    raise FitError("The search for the best effort did not settle.")


def _search(
    profits: Profits,
    start: np.ndarray,
    constraints: list[Constraint],
    rate: float,
    loss_penalty: float,
) -> Optimum:
    """Each year's loss is a further variable, which keeps the problem smooth where profit is 0."""
    days, size = max(start.mean(), 1.0), start.size

    @lru_cache(1)
    def scaled(effort: bytes) -> tuple[np.ndarray, np.ndarray]:
        values, slopes = profits(days * np.frombuffer(effort).reshape(start.shape))
        return np.asarray(values), days * np.asarray(slopes).reshape(-1, size)

    first, slopes = scaled((start / days).ravel().tobytes())
    money, years = max(np.abs(first).max(), np.abs(slopes).max(), 1.0), first.size
    factors = discounts(years, rate)
    scale = 1 + loss_penalty * (first < 0).mean()
    rows, floors = _system(constraints, size)
    # A loss is in units of its penalty, whose slope would otherwise swamp those of effort.
    unit = 1 / max(loss_penalty, 1.0)

    def at(z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        values, slopes = scaled(z[:size].tobytes())
        return values / money, slopes / money

    def objective(z: np.ndarray) -> tuple[float, np.ndarray]:
        values, slopes = at(z)
        gradient = np.append(-factors @ slopes, np.full(years, loss_penalty * unit))
        return (loss_penalty * unit * z[size:].sum() - factors @ values) / scale, gradient / scale

    found = optimize.minimize(
        objective,
        np.append(start / days, (-first / money / unit).clip(min=0)),
        jac=True,
        method="SLSQP",
        bounds=optimize.Bounds(0, np.inf),
        constraints={
            "type": "ineq",
            "fun": lambda z: np.append(rows @ z[:size] - floors / days, at(z)[0] + unit * z[size:]),
            "jac": lambda z: np.block(
                [[rows, np.zeros((len(rows), years))], [at(z)[1], unit * np.eye(years)]]
            ),
        },
        options={"ftol": 1e-10, "maxiter": 300},
    )
    effort = days * found.x[:size].reshape(start.shape)
    effort[effort < BINDS_WITHIN] = 0
    if not found.success or any(c.slack(effort) < -BINDS_WITHIN for c in constraints):
        raise FitError(f"The search for the best effort did not converge: {found.message}.")
    values = money * at(found.x)[0]
    npv = float(factors @ values)
    return Optimum(effort, values, npv, npv + loss_penalty * values.clip(max=0).sum())
