"""The limits on effort as linear constraints, and the effort that breaks even (factsheet 12)."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from prawnstock.errors import FitError
from prawnstock.harvest.economics.optimiser import BINDS_WITHIN, Constraint
from prawnstock.harvest.economics.settings import BioEconomicSettings, BreakEven, EffortLimits


def held(index: list[float], years: int) -> np.ndarray:
    """A price index as factors, with its last value kept."""
    return np.array(index)[np.minimum(np.arange(years), len(index) - 1)] / 100


def break_even_days(uncovered: np.ndarray, net_per_day: np.ndarray, vessels: int) -> np.ndarray:
    """For the fleet to earn the fixed costs that its other fishery leaves; infinite if none do."""
    days = np.divide(
        vessels * uncovered,
        net_per_day,
        out=np.full(uncovered.shape, np.inf),
        where=net_per_day > 0,
    )
    return np.where(uncovered > 0, days, 0.0)


def past_break_even(accounts: pd.DataFrame, vessels: int) -> pd.DataFrame:
    """For each year of `ingest/accounts`."""
    uncovered = (
        accounts["fixed_costs"] + accounts["other_variable_costs"] - accounts["other_revenue"]
    )
    days = break_even_days(
        uncovered.to_numpy(), accounts["net_revenue_per_day"].to_numpy(), vessels
    )
    return accounts[["year", "net_revenue_per_day"]].assign(uncovered=uncovered, boat_days=days)


def future_break_even(
    accounts: pd.DataFrame, rule: BreakEven, settings: BioEconomicSettings
) -> pd.DataFrame:
    """For each free year: the last accounts, moved by the indices, in a mean other season.

    The crew keep their share of any change in revenue.
    """
    recent, kept = accounts.sort_values("year").tail(rule.years), 1 - settings.costs.labour_share
    mean, last = recent.mean(), recent.iloc[-1]
    price, fuel = (
        held(index, settings.free_years) for index in (settings.price_index, settings.fuel_index)
    )
    future = {
        "year": np.arange(settings.free_years),
        "fixed_costs": last["fixed_costs"],
        "other_variable_costs": mean["other_variable_costs"],
        "other_revenue": mean["other_revenue"] * (1 + kept * (rule.other_season * price - 1)),
        "net_revenue_per_day": last["net_revenue_per_day"]
        + kept * last["revenue"] / last["days_per_boat"] * (price - 1)
        - settings.costs.fuel_per_day * (fuel - 1),
    }
    return past_break_even(pd.DataFrame(future), settings.vessels)


def constraints_of(
    limits: EffortLimits,
    settings: BioEconomicSettings,
    last_days: pd.Series,
    pattern: np.ndarray,
    accounts: pd.DataFrame | None = None,
    other_days: np.ndarray | float = 0.0,
    stopped: Collection[str] = (),
) -> list[Constraint]:
    """`last_days` is the last year's effort by strategy, and `pattern` is by (week, strategy).

    `other_days` are those that the same fleet gives each week to its other fishery.
    """
    shape, found = (settings.free_years, len(last_days)), []
    given = limits.min_by_strategy
    least = [given.get(name, 0) if isinstance(given, dict) else given for name in last_days.index]
    even = np.zeros(shape[0])
    if limits.break_even and accounts is not None:
        even = future_break_even(accounts, limits.break_even, settings)["boat_days"].to_numpy()
        if np.isinf(even).any():
            raise FitError(
                "The limits on effort cannot all be met: no effort breaks even, since a day's "
                "fishing loses money."
            )
    weekly = limits.max_weekly or 7 * settings.vessels
    room = np.clip(max(weekly, 7 * settings.vessels) - other_days, BINDS_WITHIN, weekly)
    busiest = _busiest(pattern * np.reshape(weekly / room, (-1, 1)))
    stop_years = settings.stop_below_limit.years if settings.stop_below_limit else 0
    for year in range(shape[0]):
        now, before = np.zeros((2, *shape))
        follows = year > 0 and limits.change_from == "year_before"
        now[year], before[year - 1] = 1, follows
        rows = [("minimum total", now, limits.min_total), ("break-even total", now, even[year])]
        for strategy, name in enumerate(last_days.index):
            own = np.arange(shape[1]) == strategy
            rows.append((f"minimum for {name}", now * own, least[strategy]))
        rows = [row for row in rows if row[2] > 0]
        if limits.max_total:
            rows.append(("maximum total", -now, -limits.max_total))
        rows += [("weekly maximum", -now * week, -weekly) for week in busiest]
        for strategy, name in enumerate(last_days.index):
            own = np.arange(shape[1]) == strategy
            last = 0 if follows else max(last_days[name], least[strategy])
            if name in stopped and year < stop_years:
                rows.append((f"stop for {name}", -now * own, 0))
            # A strategy that stood idle may start again at any level.
            idle = not (follows or last) or (name in stopped and year < stop_years + follows)
            for sign, word in ((1, "fall"), (-1, "rise")) if limits.max_change and not idle else ():
                factor = 1 - sign * (limits.max_change or 0)
                rows.append(
                    (
                        f"largest {word} for {name}",
                        sign * own * (now - factor * before),
                        sign * factor * last,
                    )
                )
        found += [Constraint(name, year, weights, floor) for name, weights, floor in rows]
    return found


def beside_other_fishery(pattern: np.ndarray, other_days: np.ndarray, vessels: int) -> np.ndarray:
    """With no week fuller, for the days that are left in it, than the strategy's busiest.

    A fixed pattern would otherwise let one crowded week cap the whole year's effort.
    """
    left = (1 - other_days / (7 * vessels)).clip(min=0)
    return np.minimum(pattern, left[:, None] * pattern.max(axis=0))


def _busiest(pattern: np.ndarray) -> list[np.ndarray]:
    """The weeks that no other week exceeds in every strategy's share."""
    weeks = np.unique(pattern, axis=0)
    return [week for week in weeks if (weeks >= week).all(axis=1).sum() == 1]
