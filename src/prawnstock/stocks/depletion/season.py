"""A season played forward: its effort (eq 30), catch, trigger, price (eq 33) and net revenue."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from prawnstock.numerics.units import KG_PER_T
from prawnstock.stocks.depletion.dynamics import (
    half_week_factors,
    is_under,
    next_biomass,
    trigger_rate,
)
from prawnstock.stocks.depletion.settings import BananaEconomics, BananaSettings

EFFORT_TERMS = ["intercept", "biomass", "price_ratio", "late"]
# The price is sought within this factor of the reference price.
_PRICE_REACH, _HALVINGS = 1e4, 50


def effort_terms(
    week: ArrayLike, relative_biomass: ArrayLike, price_ratio: ArrayLike, economics: BananaEconomics
) -> np.ndarray:
    """The regressors of eq 30, along the last axis."""
    lure = np.multiply(price_ratio, np.greater_equal(week, economics.other_from_week))
    late = np.greater_equal(week, economics.late_from_week)
    return np.stack(np.broadcast_arrays(1.0, relative_biomass, lure, late), axis=-1)


class Market(NamedTuple):
    """The reference year's prices and catch."""

    price_per_kg: float
    other_price_per_kg: float
    catch_t: float
    flexibility: float

    def price(self, catch_t: np.ndarray) -> np.ndarray:
        """Eq 33, as p* (Y / Y*)^f. No catch has no price."""
        ratio = np.where(catch_t > 0, catch_t, np.nan) / self.catch_t
        return np.where(catch_t > 0, self.price_per_kg * ratio**self.flexibility, np.nan)


class Outcome(NamedTuple):
    """Of each season."""

    boat_days: np.ndarray
    catch_t: np.ndarray
    price_per_kg: np.ndarray
    closed_from: np.ndarray
    """NaN if the season runs its course."""
    net_revenue: np.ndarray
    """The fleet's sales less its running costs."""


@dataclass(frozen=True)
class Seasons:
    """Equally likely seasons. Each has its own starting biomass and catchability."""

    settings: BananaSettings
    biomass_t: np.ndarray
    catchability: np.ndarray
    mean_biomass_t: float
    effort: np.ndarray
    """The coefficients of `EFFORT_TERMS`."""
    most_weekly_days: float
    market: Market

    @classmethod
    def of(
        cls,
        settings: BananaSettings,
        starts: pd.DataFrame,
        regressions: pd.DataFrame,
        basis: pd.Series,
    ) -> "Seasons":
        """From the rows of the chosen years, `banana/regressions` and the row of `banana/basis`."""
        return cls(
            settings,
            starts["biomass_t"].to_numpy(),
            starts["catchability"].to_numpy(),
            starts["biomass_t"].mean(),
            regressions.set_index("term")["estimate"].reindex(EFFORT_TERMS).fillna(0).to_numpy(),
            basis["most_weekly_days"],
            Market(*(float(basis[name]) for name in Market._fields)),
        )

    @property
    def economics(self) -> BananaEconomics:
        assert self.settings.economics
        return self.settings.economics

    def days_in(self, week: int, biomass_t: ArrayLike, price_ratio: ArrayLike) -> np.ndarray:
        """Eq 30, within what the fleet can fish."""
        relative = np.divide(biomass_t, self.mean_biomass_t)
        days = effort_terms(week, relative, price_ratio, self.economics) @ self.effort
        return np.clip(days, 0, self.most_weekly_days)

    def fish(
        self, price: np.ndarray, other_price: ArrayLike, fuel_factor: ArrayLike
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The boat days, tonnes and first closed week, if the fleet counts on these prices."""
        days, catch_t, closed_from = self._by_week(price, other_price, fuel_factor)
        return days.sum(axis=0), catch_t, closed_from

    def _by_week(
        self, price: np.ndarray, other_price: ArrayLike, fuel_factor: ArrayLike
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        settings, biomass_t = self.settings, self.biomass_t
        trigger_kg = trigger_rate(price, settings, fuel_factor)
        weekly, total_t = [], np.zeros(price.shape)
        closed_from = np.full(price.shape, np.inf)
        for week, factor in zip(settings.weeks, half_week_factors(settings), strict=True):
            days = self.days_in(week, biomass_t, other_price / price) * (week < closed_from)
            catch_t = np.minimum(self.catchability * days, 1) * biomass_t * factor
            under = is_under(KG_PER_T * catch_t, days, trigger_kg)
            closed_from[under] = np.minimum(closed_from[under], week + settings.trigger.lag_weeks)
            biomass_t = next_biomass(biomass_t, catch_t, factor).clip(min=0)
            weekly.append(days)
            total_t = total_t + catch_t
        closed_from[closed_from > settings.last_week] = np.nan
        return np.array(weekly), total_t, closed_from

    def play(
        self,
        price_factor: ArrayLike = 1.0,
        other_price_factor: ArrayLike = 1.0,
        fuel_factor: ArrayLike = 1.0,
    ) -> Outcome:
        """Each season at the price that its own catch brings. Factors by year go in a column."""
        costs, expected = (
            self.economics.costs,
            self._settled(price_factor, other_price_factor, fuel_factor),
        )
        days, catch_t, closed_from = self.fish(*expected)
        price = np.multiply(price_factor, self.market.price(catch_t))
        margin = costs.margin(np.nan_to_num(price))
        net = KG_PER_T * catch_t * margin - days * costs.per_day(expected[2])
        return Outcome(days, catch_t, price, closed_from, net)

    def weekly_days(self, *factors: ArrayLike) -> np.ndarray:
        """Those of `play`, with the season's weeks on a first axis."""
        return self._by_week(*self._settled(*factors))[0]

    def _settled(self, *factors: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The two prices and the fuel factor that the fleet counts on.

        A higher price draws more effort, whose catch lowers the price, so bisection finds where
        the two agree. If the trigger makes the catch jump across that point, the shorter season
        is taken.
        """
        market = self.market
        factor, other, fuel, _ = np.broadcast_arrays(*factors, self.biomass_t)
        other = other * market.other_price_per_kg
        low, high = (factor * market.price_per_kg * _PRICE_REACH**sign for sign in (-1, 1))
        for _ in range(_HALVINGS):
            price = np.sqrt(low * high)
            too_high = price > factor * market.price(self.fish(price, other, fuel)[1])
            low, high = np.where(too_high, low, price), np.where(too_high, price, high)
        return low, other, fuel
