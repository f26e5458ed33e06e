"""Intervals for the optimum's figures, and the chance that each limit binds, from many draws."""

from collections import Counter

import numpy as np
import pandas as pd

from prawnstock.engine.progress import counted_off
from prawnstock.engine.tables import Notes, Tables, at_level
from prawnstock.errors import FitError
from prawnstock.harvest.economics.draws import Uncertainty
from prawnstock.harvest.economics.optimum import DAYS, Figures, figure_table, figures_of
from prawnstock.harvest.economics.solution import Solution, solve
from prawnstock.numerics.units import KG_PER_T

# The shares of draws without a solution that bring a caution, and that leave no intervals.
_MANY_LOST, _TOO_MANY_LOST = 0.05, 0.5


def solution_figures(solution: Solution, advised: np.ndarray | None = None) -> Figures:
    """With `advised`, the predicted catch is that of this effort, and not of the solution's own."""
    economy = solution.economy
    courses = economy.courses(
        solution.best.effort if advised is None else advised, unpriced_too=True
    )
    found = figures_of(
        solution.tables(), economy.settings, {n: float(c.catch_t[0]) for n, c in courses.items()}
    )
    found["tae_without_minimum", None] = solution.without_minima.effort[0].sum(), DAYS
    sought = [courses[name] for name in economy.last_days.index]
    if catch_t := sum(course.catch_t[-1] for course in sought):
        price = sum(course.sales[-1] for course in sought) / catch_t / KG_PER_T
        found["price_per_kg", None] = float(price), "currency"
    return found


def with_intervals(solution: Solution, uncertainty: Uncertainty | None, notes: Notes) -> Tables:
    """`optimum/figures` and `optimum/chances`."""
    settings, estimates = solution.economy.settings, solution_figures(solution)
    table = figure_table(estimates)
    if uncertainty is None or not settings.draws.count:
        return {"figures": table}
    drawn, counts, failures = [], Counter[tuple[str, str, int]](), Counter[str]()
    streams = np.random.default_rng(settings.draws.seed).spawn(settings.draws.count)
    for rng in counted_off(streams, "draws"):
        try:
            draw = solve(uncertainty.draw(solution.quick, rng), solution)
        except FitError as error:
            failures[str(error)] += 1
            continue
        found = solution_figures(draw, solution.best.effort)
        drawn.append([found.get(key, own)[0] for key, own in estimates.items()])
        counts.update(_reached(draw))
    lost = failures.total() / len(streams)
    if lost:
        outcome = (
            "there are no intervals" if lost > _TOO_MANY_LOST else "the intervals leave them out"
        )
        (notes.caution if lost > _MANY_LOST else notes.note)(
            f"Of the {len(streams)} draws, {failures.total()} gave no optimum, so {outcome}. The "
            f"usual cause: {failures.most_common(1)[0][0]}"
        )
    if lost > _TOO_MANY_LOST:
        return {"figures": table}
    tail = (1 - uncertainty.level) / 2
    lower, upper = np.quantile(drawn, [tail, 1 - tail], axis=0, method="weibull")
    table = table.assign(
        lower=np.minimum(lower, table["value"]), upper=np.maximum(upper, table["value"])
    )
    possible = [*_possible(solution), *sorted(counts)]
    chances = [(*key, counts[key] / len(drawn)) for key in dict.fromkeys(possible)]
    return {
        "figures": at_level(table, uncertainty.level),
        "chances": pd.DataFrame(chances, columns=["kind", "name", "year", "chance"]),
    }


def _reached(solution: Solution) -> set[tuple[str, str, int]]:
    first = solution.economy.first_year
    reached = {("status", name, first - 1) for name in solution.low}
    reached |= {("effort", limit.name, first + limit.year) for limit in solution.binding}
    return reached | ({("msy", "cap", first - 1)} if solution.msy_capped else set())


def _possible(solution: Solution) -> list[tuple[str, str, int]]:
    """So that a limit that no draw reaches has a chance of 0."""
    economy, first = solution.economy, solution.economy.first_year
    limits = economy.constraints(economy.settings.limits)
    return [
        *(("status", name, first - 1) for name in economy.past),
        *[("msy", "cap", first - 1)] * bool(np.isfinite(economy.settings.most_msy_days)),
        *(("effort", limit.name, first + limit.year) for limit in limits),
    ]
