"""The harvest rule: from a stock to a limit on next year's catch and effort.

One object gives the advice and runs in simulation.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from prawnstock.errors import SettingsError
from prawnstock.harvest.hockey_stick import (
    Branch,
    Finding,
    Rule,
    below_limit,
    branch_on_breach,
    f_multiplier,
)
from prawnstock.harvest.hockey_stick.settings import AdviceSettings, LastAdvice
from prawnstock.stocks.fit_tables import quantiles
from prawnstock.stocks.interface import Fishing, Stock, Year, largest_where
from prawnstock.stocks.series import Series

OWN_RULE = "own_rule"


@dataclass(frozen=True, slots=True)
class Situation:
    """What a study's own rule knows."""

    year: int
    """That of the advice."""
    b_over_bmsy: float
    """In the year before it."""
    b_over_bmsy_before: float
    """A year earlier still."""
    last_catch_t: float
    last_boat_days: float
    """NaN if the effort is not known."""


class Levels(NamedTuple):
    """What the rule measures a stock against, by draw."""

    b_msy: np.ndarray
    b_lim: np.ndarray
    b_target: np.ndarray
    f_target: np.ndarray


class Decision(NamedTuple):
    """Next year's limits, and how they came about."""

    status: float
    """B/BMSY, as the rule reads it."""
    branch: str
    finding: Finding
    share: float
    """Of the target F."""
    tac: float
    tae: float
    """In boat days at the last year's fishing power; NaN if no recent effort is known."""
    managed_by: str
    """`tac` or `tae`. The other is what goes with it."""
    unheld: float
    """That limit before `max_change` acted on it."""
    bounds: tuple[float, float]
    """Within which `max_change` holds it."""

    @property
    def limit(self) -> float:
        return getattr(self, self.managed_by)

    def fishing(self, series: Series) -> tuple[float, Fishing]:
        """The limit, as `Stock.advance` takes it."""
        by_effort = self.managed_by == "tae"
        return (self.tae * series.fishing_power, "effort") if by_effort else (self.tac, "catch_t")


@dataclass(frozen=True)
class HarvestRule:
    """The hockey stick, or a study's own function, with a percentile and a cap on change."""

    settings: AdviceSettings
    function: Callable[[Situation], float] | None = None

    @property
    def stick(self) -> Rule:
        own = self.settings
        return Rule(own.mey_over_msy, own.limit_over_msy, own.first_breach_multiplier)

    def levels(self, stock: Stock) -> Levels:
        """From the reference years, or else from the model's own MSY."""
        own = self.settings
        if not (span := own.reference_years):
            b_msy, f_target = stock.points.b_msy, own.share_of_f_msy * stock.points.f_msy
            return Levels(b_msy, own.limit_over_msy * b_msy, b_msy, f_target)
        if span.last > stock.years[-1]:
            raise SettingsError(
                f"advice.reference_years ends in {span.last}, after the assessment year, "
                f"{stock.years[-1]}. BMEY needs every one of those years."
            )
        b_mey = stock.biomass_t[:, span.holds(stock.years)].mean(axis=1)
        if own.target_from == "reference_years":
            f_target = stock.f[:, span.holds(stock.years)].mean(axis=1)
        else:
            f_target = largest_where(
                lambda f: stock.project(f, own.years_to_target).biomass_t[:, -1] > b_mey,
                np.full(len(stock), stock.dynamics.highest_f),
            )
        b_msy = b_mey / own.mey_over_msy
        return Levels(b_msy, own.limit_over_msy * b_msy, b_mey, f_target)

    def read(self, draws: np.ndarray) -> np.ndarray:
        """The figure that the rule takes from some draws."""
        return quantiles(draws, self.settings.percentile / 100)

    def shares(self, status: np.ndarray, series: Series, closes: bool) -> np.ndarray:
        """Of the target F, for each row of B/BMSY by year. A breach now `closes` the fishery."""
        if self.function is None:
            return np.asarray(f_multiplier(status[:, -1], self.stick, closes))
        last = series.catch_t[-1].sum().item(), series.boat_days[-1].sum().item()
        year = int(series.years[-1]) + 1
        rows = status[:, [-1, -2]].tolist()
        return np.array(
            [_share_by(self.function, Situation(year, b, old, *last)) for b, old in rows]
        )

    def closes(self, year: int, past: Sequence[Finding]) -> Branch:
        """What a breach in this year would mean."""
        return branch_on_breach(year, past, self.settings.max_years_between_breaches)

    def decide(
        self,
        stock: Stock,
        series: Series,
        past: Sequence[Finding] = (),
        last: LastAdvice | None = None,
        levels: Levels | None = None,
    ) -> Decision:
        """`past` has the earlier years' findings, and `last` replaces that of the settings."""
        year, levels = int(stock.years[-1]), levels or self.levels(stock)
        status = self.read(stock.biomass_t / levels.b_msy[:, None])
        on_breach, breached = self.closes(year, past), bool(below_limit(status[-1], self.stick))
        share = float(self.shares(status[None], series, on_breach.closed)[0])
        if self.function:
            branch, closed = OWN_RULE, share == 0
        else:
            above = Branch.AT_OR_ABOVE_BMSY if status[-1] > 1 - 1e-12 else Branch.BELOW_BMSY
            branch, closed = (on_breach if breached else above).value, breached and on_breach.closed
        limits = self._limits(stock.advance(share * levels.f_target)[1], series)
        managed_by, bounds = self._bounds(series, last or self.settings.last, limits)
        if breached or closed:
            bounds = 0.0, bounds[1]
        finding = Finding(year, breached, closed, False)
        free = Decision(
            float(status[-1]), branch, finding, share, *limits, managed_by, np.nan, bounds
        )
        if (held := float(np.clip(free.limit, *bounds))) != free.limit:
            bound = free._replace(**{managed_by: held})  # type: ignore[arg-type]
            tac, tae = self._limits(stock.advance(*bound.fishing(series))[1], series)
            limits = (tac, held) if managed_by == "tae" else (held, tae)
        return free._replace(tac=limits[0], tae=limits[1], unheld=free.limit)

    def check(self, series: Series) -> None:
        """Raise what `decide` would about the settings and the data."""
        self._bounds(series, self.settings.last, (0, 0 if series.has_recent_effort else np.nan))

    def _limits(self, year: Year, series: Series) -> tuple[float, float]:
        days = self.read(year.effort) if _by_days(year, series) else np.nan
        return float(self.read(year.catch_t)), float(days / series.fishing_power)

    def _bounds(
        self, series: Series, last: LastAdvice, limits: tuple[float, float]
    ) -> tuple[str, tuple[float, float]]:
        """Effort is managed where it is known, unless only the last catch limit is given."""
        if np.isnan(limits[1]) and last.tae is not None and last.tac is None:
            raise SettingsError(
                "advice.last.tae: no recent effort is known, so the advice is a catch. Give "
                "advice.last.tac instead."
            )
        by_catch = np.isnan(limits[1]) or (last.tac is not None and last.tae is None)
        managed_by, fished = ("tac", series.catch_t) if by_catch else ("tae", series.boat_days)
        if (change := self.settings.max_change) is None:
            return managed_by, (0.0, np.inf)
        before = fished[-1].sum() if (given := getattr(last, managed_by)) is None else given
        if np.isnan(before):
            raise SettingsError(
                f"advice.max_change: the effort of {series.years[-1]} is not known. Give "
                "advice.last.tae or advice.last.tac."
            )
        # A closed fishery could never open again by a share of nothing.
        return managed_by, (before * (1 - change), before * (1 + change) or np.inf)


def _by_days(year: Year, series: Series) -> bool:
    return series.has_recent_effort and not np.isnan(year.effort).all()


def _share_by(function: Callable[[Situation], float], situation: Situation) -> float:
    name = f"advice.function: {getattr(function, '__name__', 'it')}"
    try:
        share = float(function(situation))
    except Exception as error:
        raise SettingsError(f"{name} must return one number, but gave {error!r}.") from None
    if not 0 <= share < np.inf:
        raise SettingsError(
            f"{name} must return a share of 0 or more, but gave {share} for a stock at "
            f"{situation.b_over_bmsy:.2f} of BMSY."
        )
    return share
