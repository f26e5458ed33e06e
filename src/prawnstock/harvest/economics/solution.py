"""One economy's MSY, each species' status, and the best effort that this status allows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Tables
from prawnstock.engine.wording import listed, year_ranges
from prawnstock.errors import FitError
from prawnstock.harvest.economics.fleet import Economy
from prawnstock.harvest.economics.optimiser import BINDS_WITHIN, Constraint, Optimum
from prawnstock.harvest.economics.optimum import msy_is_capped, stopped_for, under_limit
from prawnstock.harvest.economics.settings import EffortLimits
from prawnstock.stocks.size_structured import Course

# Two searches agree if next year's efforts differ by fewer boat days than this.
_SAME_DAYS = 10
# A draw's EMSY may be so many times the estimate's, if nothing caps it.
_MSY_REACH = 3


@dataclass(frozen=True)
class Solution:
    """What the advice is read from."""

    economy: Economy
    quick: Economy
    """Its tabulated copy."""
    msy_days: np.ndarray
    settled: dict[str, dict[str, Course]]
    """Each species' course to `unfished` and to `msy`."""
    status: pd.DataFrame
    """By year and species."""
    low: list[str]
    """The species under the limit."""
    best: Optimum
    binding: list[Constraint]
    without_minima: Optimum
    agreed: bool
    """Whether searches from different starts found the same effort."""

    @property
    def msy_capped(self) -> bool:
        return msy_is_capped(self.msy_days.sum(), self.economy.settings, BINDS_WITHIN)

    def tables(self) -> Tables:
        """Those of `optimum/` that hold its figures, before they are checked."""
        economy, best = self.economy, self.best
        courses, past = economy.courses(best.effort, unpriced_too=True), economy.past
        years = economy.first_year + np.arange(economy.settings.years)
        s_msy = {name: course.stock[-1] for name, course in self.settled["msy"].items()}
        stock = np.vstack([past, np.column_stack([courses[name].stock for name in past])])
        blank, every = np.full(stock.shape, np.nan), np.append(past.index, years)
        by_year = {
            "stock": stock,
            "over_msy": stock / [s_msy[name] for name in past],
            "status": np.vstack([self.status, blank[len(past) :]]),
            "catch_t": np.vstack(
                [blank[: len(past)], np.transpose([courses[n].catch_t for n in past])]
            ),
        }
        stocks = {
            "species": np.repeat(past.columns, every.size),
            "year": np.tile(every, past.shape[1]),
            "projected": np.tile(every >= economy.first_year, past.shape[1]),
            **{column: values.T.ravel() for column, values in by_year.items()},
        }
        days = {"unfished": 0 * self.msy_days, "msy": self.msy_days, "mey": best.effort[-1]}
        points = [
            {
                "point": point,
                "species": name,
                "catch_t": course.catch_t[-1],
                "stock": course.stock[-1],
                "biomass_t": course.biomass_t[-1],
                "boat_days": dict(zip(economy.last_days.index, days[point], strict=True)).get(
                    name, np.nan
                ),
            }
            for point, own in (self.settled | {"mey": courses}).items()
            for name, course in own.items()
        ]
        return {
            "value": pd.DataFrame([valued(best, self.binding, economy.first_year)]),
            "effort": effort_table(economy, best),
            "profit": pd.DataFrame({"year": years, "profit": best.profits}),
            "stocks": pd.DataFrame(stocks),
            "points": pd.DataFrame(points),
        }


def solve(economy: Economy, near: Solution | None = None) -> Solution:
    """For a tabulated draw, `near` is the solution at the estimates, where its searches start."""
    settings, steady = economy.settings, economy.steady()
    msy_days = steady.msy_effort()
    settled = {
        point: steady.courses(steady.constant(days), unpriced_too=True)
        for point, days in {"unfished": 0 * msy_days, "msy": msy_days}.items()
    }
    over_msy = economy.past / [settled["msy"][name].stock[-1] for name in economy.past]
    status = over_msy.rolling(settings.status_years, min_periods=1).mean()
    low = under_limit(status.iloc[-1], settings)
    stopped = stopped_for(low, list(economy.last_days.index), settings)
    loose = settings.limits.without_minima()
    limits, agreed = loose if low else settings.limits, True
    if near:
        quick, start = economy, near.best.effort
    else:
        quick = economy.tabulated(min(settings.most_msy_days, _MSY_REACH * msy_days.sum()))
        start, agreed = _best_of_two(quick, limits, 0.75 * msy_days + 100, stopped)
    best, binding = economy.optimum(limits, start, stopped, roughly=bool(near))
    free = best
    if limits != loose:
        start = (near.without_minima if near else best).effort
        free = quick.optimum(loose, start, stopped, roughly=bool(near))[0]
    return Solution(economy, quick, msy_days, settled, status, low, best, binding, free, agreed)


def _best_of_two(
    economy: Economy, limits: EffortLimits, days: np.ndarray, stopped: list[str]
) -> tuple[np.ndarray, bool]:
    """From the last year's effort and from these days, with whether the two agree."""
    searches, errors = [], []
    for start in (None, economy.constant(days)):
        try:
            searches.append(economy.optimum(limits, start, stopped)[0])
        except FitError as error:
            errors.append(error)
    if not searches:
        raise errors[0]
    apart = np.ptp([found.effort[0] for found in searches], axis=0).max()
    return max(searches, key=lambda found: found.value).effort, not errors and apart <= _SAME_DAYS


def valued(found: Optimum, binding: list[Constraint], first_year: int) -> dict:
    """The columns of `optimum/value`."""
    years: dict[str, set[int]] = {}
    for constraint in binding:
        years.setdefault(constraint.name, set()).add(first_year + constraint.year)
    last = first_year + len(found.effort) - 1
    spans = [
        f"the {name} ({year_ranges(own)}{' and after' * (last in own)})"
        for name, own in years.items()
    ]
    return {
        "npv": found.npv,
        "value": found.value,
        "losses": -found.profits.clip(max=0).sum(),
        "binding": listed(spans),
    }


def effort_table(economy: Economy, found: Optimum) -> pd.DataFrame:
    years, count = economy.first_year + np.arange(len(found.effort)), len(economy.last_days)
    table = {
        "year": np.tile(years, count),
        "strategy": np.repeat(economy.last_days.index, years.size),
        "boat_days": found.effort.T.ravel(),
    }
    return pd.DataFrame(table)
