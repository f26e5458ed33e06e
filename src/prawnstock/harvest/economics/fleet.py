"""The bio-economic model, from the assessments' results."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import jax
import numpy as np
import pandas as pd
from scipy import optimize

from prawnstock.errors import FitError, InputError, SettingsError
from prawnstock.harvest.economics.limits import beside_other_fishery, constraints_of, held
from prawnstock.harvest.economics.optimiser import BINDS_WITHIN, Constraint, Optimum, best_effort
from prawnstock.harvest.economics.projection import Fleet, Stock, outcomes, project
from prawnstock.harvest.economics.settings import BioEconomicSettings, EffortLimits, WithBanana
from prawnstock.harvest.economics.stocks import pooled_stock, price_by_size
from prawnstock.harvest.economics.tabulated import TabulatedStock, tabulate
from prawnstock.harvest.economics.whole_fleet import (
    NO_BANANA,
    BananaFishery,
    banana_of,
    fixed_costs,
)
from prawnstock.stocks.depletion.settings import BananaSettings
from prawnstock.stocks.size_structured import (
    Course,
    Read,
    SizedStock,
    SizeSubject,
    by_week,
    fitted_curve,
    sized_stock,
)

_YEARS_TO_SETTLE = 50


@dataclass(frozen=True)
class Economy:
    """What the optimum is sought in."""

    fleet: Fleet
    past: pd.DataFrame
    """Each species' stock by year, in the unit of `Course.stock`."""
    last_days: pd.Series
    pattern: np.ndarray
    accounts: pd.DataFrame | None
    settings: BioEconomicSettings
    banana: BananaFishery = NO_BANANA
    """It counts in the profit only if the settings include it."""
    other_days: np.ndarray | float = 0.0
    """Those of each week that the fleet spends on banana prawns."""
    unpriced: Mapping[str, Stock] = field(default_factory=dict)
    """They have a status, and no part in the profit or in MSY."""
    no_status: Mapping[str, str] = field(default_factory=dict)
    """The unpriced species that cannot be projected, with the reason."""

    @property
    def first_year(self) -> int:
        return int(self.past.index[-1]) + 1

    @property
    def stocks(self) -> dict[str, Stock]:
        return {**self.fleet.stocks, **self.unpriced}

    def with_stocks(self, stocks: Mapping[str, Stock]) -> "Economy":
        """With these in place of those of the same name."""
        priced, unpriced = (
            {name: stocks.get(name, stock) for name, stock in own.items()}
            for own in (self.fleet.stocks, self.unpriced)
        )
        return replace(self, fleet=self.fleet._replace(stocks=priced), unpriced=unpriced)

    def with_banana(self, whole: WithBanana | None) -> "Economy":
        """With that season's mean net revenue, and the whole vessels' fixed costs."""
        if whole is None:
            return self
        settings = self.settings.model_copy(update={"banana": whole})
        fleet = self.fleet._replace(
            fixed=fixed_costs(settings),
            other_season=self.banana.net_revenues(settings).mean(axis=1),
        )
        return replace(self, fleet=fleet, settings=settings)

    def tabulated(self, days: float = 0.0) -> "Economy":
        """A quick copy, for any effort within the weekly maximum or up to these days."""
        weekly = self.settings.limits.max_weekly or 7 * self.settings.vessels
        reach = np.maximum(weekly / self.pattern.max(axis=0), days)
        sized = {name: s for name, s in self.stocks.items() if isinstance(s, SizedStock)}
        return self.with_stocks({name: tabulate(stock, reach) for name, stock in sized.items()})

    def constant(self, days: np.ndarray) -> np.ndarray:
        return np.tile(np.asarray(days, float), (self.settings.free_years, 1))

    def courses(self, effort: np.ndarray, unpriced_too: bool = False) -> dict[str, Course]:
        found = project(self.fleet, effort)[1]
        if unpriced_too and self.unpriced:
            found |= project(self.fleet._replace(stocks=dict(self.unpriced)), effort)[1]
        return {name: jax.tree.map(np.asarray, found[name]) for name in self.past if name in found}

    def constraints(self, limits: EffortLimits, stopped: Collection[str] = ()) -> list[Constraint]:
        return constraints_of(
            limits,
            self.settings,
            self.last_days,
            self.pattern,
            self.accounts,
            self.other_days,
            stopped,
        )

    def optimum(
        self,
        limits: EffortLimits,
        start: np.ndarray | None = None,
        stopped: Collection[str] = (),
        roughly: bool = False,
    ) -> tuple[Optimum, list[Constraint]]:
        """With the constraints that bind. `stopped` are the strategies that must pause."""
        settings, constraints = self.settings, self.constraints(limits, stopped)
        found = best_effort(
            lambda effort: tuple(np.asarray(part)[:-1] for part in outcomes(self.fleet, effort)),  # type: ignore[arg-type,return-value]
            self.constant(self.last_days.clip(lower=100)) if start is None else start,
            constraints,
            settings.discount_rate,
            settings.loss_penalty,
            roughly,
        )
        return found, [c for c in constraints if c.slack(found.effort) < BINDS_WITHIN]

    def steady(self) -> "Economy":
        """For MSY and the unfished stock: long enough to settle, and with no deviations left."""
        none = np.zeros(max(self.settings.years, _YEARS_TO_SETTLE))
        stocks = {
            name: s._replace(deviations=none) if isinstance(s, SizedStock | TabulatedStock) else s
            for name, s in self.fleet.stocks.items()
        }
        fleet = self.fleet._replace(stocks=stocks, kept_share=none, per_day=none, other_season=none)
        return replace(self, fleet=fleet)

    def msy_effort(self) -> np.ndarray:
        """The constant effort, within `msy_max_days`, with the largest catch in the last year."""
        most, count = self.settings.most_msy_days, len(self.last_days)
        unit = min(max(self.last_days.mean(), 100.0), most / count)

        def catch_t(z: np.ndarray) -> tuple[float, np.ndarray]:
            values, slopes = outcomes(self.fleet, self.constant(unit * z))
            return float(np.asarray(values)[-1]), unit * np.asarray(slopes)[-1].sum(axis=0)

        scale = -max(catch_t(np.ones(count))[0], 1e-9)
        within = optimize.LinearConstraint(np.ones(count), ub=most / unit)
        found = optimize.minimize(
            lambda z: tuple(part / scale for part in catch_t(z)),
            np.ones(count),
            jac=True,
            method="SLSQP",
            bounds=optimize.Bounds(0, np.inf),
            constraints=[within] * bool(np.isfinite(most)),
            options={"ftol": 1e-12, "maxiter": 200},
        )
        if not found.success:
            raise FitError("The search for the effort that gives MSY did not converge.")
        days = unit * found.x
        return days * min(1, most / (days.sum() + 1e-6))  # so that rounding cannot pass the cap


def pattern_of(
    days: np.ndarray, names: list[str], other_days: np.ndarray, settings: BioEconomicSettings
) -> np.ndarray:
    """Each strategy's shares of a year's effort by week, from days by (year, week, strategy)."""
    pattern = days[-settings.pattern_years :].sum(axis=0)
    for first, last in settings.closed_weeks:
        pattern[first - 1 : last] = 0
    pattern = beside_other_fishery(pattern, other_days, settings.vessels)
    if not pattern.any(axis=0).all():
        raise SettingsError(
            f"bio_economics.pattern_years: the strategy {names[pattern.any(axis=0).argmin()]} "
            f"fished no open week in those years."
        )
    return pattern / pattern.sum(axis=0)


def fleet_of(
    stocks: Mapping[str, Stock], settings: BioEconomicSettings
) -> tuple[Fleet, dict[str, Stock]]:
    """With the stocks that have no price apart."""
    costs = settings.costs
    fleet = Fleet(
        {name: stock for name, stock in stocks.items() if name in settings.prices},
        (1 - costs.labour_share) * held(settings.price_index, settings.years),
        costs.per_kg,
        costs.per_day(held(settings.fuel_index, settings.years)),
        fixed_costs(settings),
        np.zeros(settings.years),
    )
    return fleet, {name: stock for name, stock in stocks.items() if name not in fleet.stocks}


def economy_of(
    subject: SizeSubject,
    read: Read,
    settings: BioEconomicSettings,
    banana: BananaSettings | None = None,
) -> Economy:
    """`subject` has been fitted. Fishing power stays at that of its last year."""
    assert subject.fitted is not None
    weeks, names, season = read("tally/weeks"), list(subject.models), banana_of(read, banana)
    days, power = (
        by_week(weeks, "boat_days", names),
        by_week(weeks, "fishing_power", names)[-1, 0, 0],
    )
    other_days = season.weekly_days(settings)
    pattern = pattern_of(days, names, other_days, settings)
    stocks: dict[str, Stock] = {}
    past, no_status = {}, {}
    for name, model, x in subject.each(subject.fitted):
        price = price_by_size(settings.prices[name], model.known.lengths)
        stocks[name], past[name] = sized_stock(
            model, x, fitted_curve(name, subject, model, x), power * pattern, price, settings.years
        )
    assessed = [] if (fits := read("schaefer/fit")) is None else fits["species"]
    for name in (
        name for name in dict.fromkeys([*settings.prices, *assessed]) if name not in names
    ):
        try:
            stocks[name], past[name] = pooled_stock(name, names, read, power, settings)
        except FitError as error:
            if name in settings.prices:
                raise
            no_status[name] = str(error)
    if (accounts := read("ingest/accounts")) is not None:
        accounts = accounts[accounts["year"] <= subject.years[-1]]
        if accounts.empty:
            raise InputError(f"inputs.accounts has no year up to {subject.years[-1]}.")
    fleet, unpriced = fleet_of(stocks, settings)
    return Economy(
        fleet,
        pd.DataFrame(past, subject.years),
        pd.Series(days[-1].sum(axis=0), names),
        pattern,
        accounts,
        settings,
        season,
        other_days,
        unpriced,
        no_status,
    ).with_banana(settings.banana)
