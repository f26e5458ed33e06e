"""Multispecies MSY, and the effort that gives MEY (Jarrett et al. 2023, factsheets 2 and 11)."""

import numpy as np
import pandas as pd

from prawnstock.economics.fleet import Economy, economy_of
from prawnstock.economics.limits import future_break_even, past_break_even
from prawnstock.economics.optimiser import Constraint, Optimum
from prawnstock.economics.whole_fleet import whole_accounts
from prawnstock.errors import FitError
from prawnstock.schemas import TABLES, Notes, Tables, whole_stage
from prawnstock.settings.economics import BreakEven, EffortLimits, ThresholdSettings, WithBanana
from prawnstock.settings.fishery import BASE_CASE
from prawnstock.wording import counted, listed, year_ranges

__all__ = ["Economy", "compare_thresholds", "economy_of", "optimise_effort"]

# At the multispecies MSY, a species under this share of its unfished stock is being given up.
_GIVEN_UP = 0.2
# Two searches agree if next year's efforts differ by fewer boat days than this.
_SAME_DAYS = 10


def optimise_effort(economy: Economy | None) -> Tables:
    """The `optimum/` tables."""
    if economy is None:
        return whole_stage("optimum")
    settings, past, notes = economy.settings, economy.past, Notes()
    steady = economy.steady()
    msy_days = steady.msy_effort()
    at_msy, unfished = (steady.courses(steady.constant(days)) for days in (msy_days, 0 * msy_days))
    s_msy, s_0 = (
        pd.Series({name: c.stock[-1] for name, c in own.items()}) for own in (at_msy, unfished)
    )
    status = (past / s_msy).rolling(settings.status_years, min_periods=1).mean()
    for name in s_msy.index[s_msy < _GIVEN_UP * s_0]:
        notes.caution(
            f"The largest total catch leaves {name} at {s_msy[name] / s_0[name]:.0%} of its "
            f"unfished stock, so its status against SMSY flatters it."
        )
    limits, low = settings.limits, list(status.columns[status.iloc[-1] < settings.limit_status])
    if low:
        limits = limits.model_copy(
            update={"min_by_strategy": 0, "min_total": 0, "break_even": None}
        )
    best, binding = _best_of_two(economy, limits, 0.75 * msy_days + 100, notes)
    first_year, courses = past.index[-1] + 1, economy.courses(best.effort)
    if (losses := best.profits < -1e-6 * economy.fleet.fixed - 1).any():
        notes.caution(
            f"The fleet makes a loss in {losses.sum()} of the "
            f"{counted(settings.years, 'projected year')}, of "
            f"{-best.profits[losses].sum() / 1e6:,.1f} million in all."
        )
    if settings.banana and economy.banana.left_out:
        notes.caution(
            f"The expected banana prawn season leaves out {year_ranges(economy.banana.left_out)}, "
            "for want of a starting biomass. If those seasons were unlike the rest, the fleet's "
            "profit is misjudged."
        )
    seasons = economy.banana.seasons
    if settings.banana and seasons and seasons.most_weekly_days > 7 * settings.vessels:
        notes.caution(
            f"The banana prawn revenue is that of a fleet larger than the {settings.vessels} "
            "vessels whose fixed costs are counted, so the profit is too high."
        )
    years = first_year + np.arange(settings.years)
    stocks = [
        pd.DataFrame(
            {"year": past.index, "stock": past[name], "status": status[name], "projected": False}
        ).assign(species=name)
        for name in past
    ] + [
        pd.DataFrame(
            {"year": years, "stock": c.stock, "catch_t": c.catch_t, "projected": True}
        ).assign(species=name)
        for name, c in courses.items()
    ]
    days = {"msy": msy_days, "mey": best.effort[-1]}
    points = [
        {
            "point": point,
            "species": name,
            "catch_t": course.catch_t[-1],
            "stock": course.stock[-1],
            "biomass_t": course.biomass_t[-1],
            "boat_days": dict(
                zip(economy.last_days.index, days.get(point, 0 * msy_days), strict=True)
            ).get(name, np.nan),
        }
        for point, own in {"unfished": unfished, "msy": at_msy, "mey": courses}.items()
        for name, course in own.items()
    ]
    table = pd.concat(stocks)
    return whole_stage(
        "optimum",
        value=pd.DataFrame([_valued(best, binding, first_year)]),
        effort=_effort(economy, best),
        profit=pd.DataFrame({"year": years, "profit": best.profits}),
        stocks=table.assign(over_msy=table["stock"] / table["species"].map(s_msy)),
        points=pd.DataFrame(points),
        banana=_banana(economy, best),
        notes=notes.table(),
    )


def _best_of_two(
    economy: Economy, limits: EffortLimits, days: np.ndarray, notes: Notes
) -> tuple[Optimum, list[Constraint]]:
    """One search starts from the last year's effort, and the other from these days."""
    searches, errors = [], []
    for start in (None, economy.constant(days)):
        try:
            searches.append(economy.optimum(limits, start))
        except FitError as error:
            errors.append(error)
    if not searches:
        raise FitError(f"No advice is given for {economy.past.index[-1] + 1}. {errors[0]}")
    if errors or np.ptp([found.effort[0] for found, _ in searches], axis=0).max() > _SAME_DAYS:
        notes.caution(
            "Two searches for the best effort did not agree. The better is used, and a still "
            "better one may exist."
        )
    return max(searches, key=lambda search: search[0].value)


def _valued(found: Optimum, binding: list[Constraint], first_year: int) -> dict:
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


def _effort(economy: Economy, found: Optimum) -> pd.DataFrame:
    years = economy.past.index[-1] + 1 + np.arange(len(found.effort))
    wide = pd.DataFrame(found.effort, years, economy.last_days.index).reset_index(names="year")
    return wide.melt("year", var_name="strategy", value_name="boat_days")


def _banana(economy: Economy, found: Optimum) -> pd.DataFrame:
    if not economy.settings.banana:
        return TABLES["optimum/banana"].empty()
    table = whole_accounts(economy.banana, economy.settings, found.profits)
    return table.assign(year=economy.past.index[-1] + 1 + table.index)


def compare_thresholds(economy: Economy | None, settings: ThresholdSettings) -> Tables:
    """The `thresholds/` tables. Each scenario's minima apply whatever the stocks' status."""
    if economy is None:
        return whole_stage("thresholds")
    rows: list[dict] = []
    paths, first_year = [TABLES["thresholds/effort"].empty()], economy.past.index[-1] + 1
    cases: dict[str, tuple[EffortLimits, WithBanana | None]] = {
        BASE_CASE: (economy.settings.limits, None),
        **{name: (scenario, scenario.banana) for name, scenario in settings.scenarios.items()},
    }
    accounts = [TABLES["thresholds/banana"].empty()]
    for name, (limits, banana) in cases.items():
        try:
            own = economy.with_banana(banana)
            found, binding = own.optimum(limits)
        except FitError as error:
            rows.append({"scenario": name, "binding": "", "failure": str(error)})
            continue
        catch_t = sum(course.catch_t[0] for course in economy.courses(found.effort).values())
        rows.append(
            {
                "scenario": name,
                **_valued(found, binding, first_year),
                "catch_t": catch_t,
                "failure": "",
            }
        )
        paths.append(_effort(economy, found).assign(scenario=name))
        accounts.append(_banana(own, found).assign(scenario=name))
    frames = {
        "scenarios": pd.DataFrame(rows, columns=list(TABLES["thresholds/scenarios"].columns)),
        "effort": pd.concat(paths),
        "banana": pd.concat(accounts),
    }
    if economy.accounts is not None:
        future = future_break_even(
            economy.accounts, economy.settings.limits.break_even or BreakEven(), economy.settings
        )
        both = [
            past_break_even(economy.accounts, economy.settings.vessels).assign(projected=False),
            future.assign(year=first_year + future["year"], projected=True),
        ]
        frames["break_even"] = pd.concat(both).replace(np.inf, np.nan)
    return whole_stage("thresholds", **frames)
