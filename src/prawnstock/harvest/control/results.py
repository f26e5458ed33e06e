"""A rule's decision as the tables of `advice/`."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes, Tables, at_level, whole_stage
from prawnstock.errors import FitError
from prawnstock.harvest.control import reasons
from prawnstock.harvest.control.rule import Decision, HarvestRule, Levels
from prawnstock.harvest.hockey_stick import Branch, Finding, history
from prawnstock.stocks.fit_tables import drawn_series, summarised
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.series import Series

_TONNES = ("b_current", "b_msy", "b_lim", "b_mey", "b_0", "msy", "tac", "predicted_catch")
_UNITS = (
    dict.fromkeys(_TONNES, "t")
    | dict.fromkeys(("f_msy", "f_target", "f_advised"), "a year")
    | {"tae": "boat days"}
)
_SEED = 0


def advice_tables(
    rule: HarvestRule,
    stock: Stock,
    levels: Levels,
    series: Series,
    past: Sequence[Finding],
    level: float,
) -> Tables:
    """Each figure is the median of the stock's draws, but for the limits, which are the rule's."""
    year, notes = int(stock.years[-1]), Notes()
    own_msy = not rule.settings.reference_years
    if own_msy and reasons.at_the_ceiling(float(np.median(stock.points.f_msy)), stock):
        raise FitError(f"{reasons.NO_F_MSY} advice.reference_years gives another target.")
    decision = rule.decide(stock, series, past, levels=levels)
    summary = _summary(rule, stock, levels, series, past, decision, level)
    for caution in reasons.cautions(rule, stock, series, decision, summary, level):
        notes.caution(caution)
    row = {
        "year": year,
        "status": "closed" if decision.finding.closed else "assessed",
        "reason": reasons.explained(rule, decision, past) + reasons.of_species(stock),
        "advice_year": year + 1,
        "branch": decision.branch,
        "review": decision.branch == Branch.BREACH_AFTER_CLOSURE,
        "target_from": rule.settings.target_from if rule.settings.reference_years else "f_msy",
    }
    ahead = _projection(
        stock, levels, decision.fishing(series), rule.settings.years_to_target, level
    )
    return whole_stage(
        "advice",
        decision=pd.DataFrame([row]),
        summary=at_level(summary, level).reset_index(),
        series=pd.concat([status_series(stock, levels.b_msy, level), ahead]),
        history=history([*past, decision.finding]),
        notes=notes.table(),
    )


def headlines(rule: HarvestRule, stock: Stock, series: Series, level: float) -> pd.DataFrame:
    """`advice/summary` by quantity, for a stock with no breach behind it."""
    levels = rule.levels(stock)
    return _summary(
        rule, stock, levels, series, (), rule.decide(stock, series, levels=levels), level
    )


def _summary(
    rule: HarvestRule,
    stock: Stock,
    levels: Levels,
    series: Series,
    past: Sequence[Finding],
    decision: Decision,
    level: float,
) -> pd.DataFrame:
    """A limit's interval is of the limits that each draw would be given, were it the truth."""
    now_t, points = stock.biomass_t[:, -1], stock.points
    closes = rule.closes(int(stock.years[-1]), past).closed
    shares = rule.shares(stock.biomass_t / levels.b_msy[:, None], series, closes)
    own = stock.advance(shares * levels.f_target)[1]
    free = {"tac": own.catch_t, "tae": own.effort / series.fishing_power}
    if rule.settings.max_change:
        fishing = free[decision.managed_by]
        floor = np.where(now_t < levels.b_lim, 0, decision.bounds[0])
        held = decision._replace(**{decision.managed_by: fishing.clip(floor, decision.bounds[1])})
        own = stock.advance(*held.fishing(series))[1]
    advised = stock.advance(*decision.fishing(series))[1]
    draws = {
        "b_current": now_t,
        "b_msy": levels.b_msy,
        "b_lim": levels.b_lim,
        "b_0": points.b_0,
        "b_over_bmsy": now_t / levels.b_msy,
        "b_over_blim": now_t / levels.b_lim,
        "b_over_b0": now_t / points.b_0,
        "msy": points.msy,
        "f_msy": points.f_msy,
        "f_over_fmsy": stock.f[:, -1] / points.f_msy,
        "f_target": levels.f_target,
        "f_multiplier": shares,
        "f_advised": advised.f,
        "tac": own.catch_t,
        "tae": own.effort / series.fishing_power,
        "predicted_catch": advised.catch_t,
    }
    if rule.settings.reference_years:
        draws |= {"b_mey": levels.b_target, "b_over_bmey": now_t / levels.b_target}
    table = summarised(draws, level).set_index("quantity")
    decided = {"f_multiplier": decision.share, "tac": decision.tac, "tae": decision.tae}
    for name, value in decided.items():
        lower, upper = table.loc[name, ["lower", "upper"]]
        table.loc[name] = value, np.minimum(lower, value), np.maximum(upper, value)
    table = table[np.isfinite(table["value"])]
    if not {"b_msy", "b_over_bmsy", "tac"} <= set(table.index):
        raise FitError("The data do not determine BMSY.")
    return table.assign(unit=[_UNITS.get(name, "ratio") for name in table.index])


def status_series(stock: Stock, b_msy: np.ndarray, level: float) -> pd.DataFrame:
    """The rows of `advice/series` for the past years."""
    draws = {
        "b_over_bmsy": stock.biomass_t / b_msy[:, None],
        "f_over_fmsy": stock.f / stock.points.f_msy[:, None],
    }
    return _rows(stock.years, draws, level).assign(projected=False)


def _projection(
    stock: Stock, levels: Levels, fishing: tuple, years: int, level: float
) -> pd.DataFrame:
    """With the same limit in each year, and new errors."""
    shocks = np.random.default_rng(_SEED).standard_normal((len(stock), years))
    ahead = stock.project(fishing[0], years, fishing[1], shocks)
    draws = {
        "b_over_bmsy": ahead.biomass_t / levels.b_msy[:, None],
        "spawning_biomass_t": ahead.biomass_t,
        "catch_t": ahead.catch_t,
    }
    return _rows(stock.years[-1] + 1 + np.arange(years), draws, level).assign(projected=True)


def _rows(years: np.ndarray, draws: dict[str, np.ndarray], level: float) -> pd.DataFrame:
    return drawn_series(years, draws, level).drop(columns=["period", "se"]).dropna(subset="value")
