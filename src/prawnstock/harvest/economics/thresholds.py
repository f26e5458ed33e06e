"""The optimum under other limits on effort (factsheets 11 and 12)."""

import numpy as np
import pandas as pd

from prawnstock.engine.schemas.names import BASE_CASE
from prawnstock.engine.tables import TABLES, Tables, whole_stage
from prawnstock.errors import FitError
from prawnstock.harvest.economics.fleet import Economy
from prawnstock.harvest.economics.limits import future_break_even, past_break_even
from prawnstock.harvest.economics.optimiser import Optimum
from prawnstock.harvest.economics.settings import (
    BreakEven,
    EffortLimits,
    ThresholdSettings,
    WithBanana,
)
from prawnstock.harvest.economics.solution import effort_table, valued
from prawnstock.harvest.economics.whole_fleet import whole_accounts


def banana_table(economy: Economy, found: Optimum) -> pd.DataFrame:
    if not economy.settings.banana:
        return TABLES["optimum/banana"].empty()
    table = whole_accounts(economy.banana, economy.settings, found.profits)
    return table.assign(year=economy.first_year + table.index)


def compare_thresholds(economy: Economy | None, settings: ThresholdSettings) -> Tables:
    """The `thresholds/` tables. Each scenario's minima apply whatever the stocks' status."""
    if economy is None:
        return whole_stage("thresholds")
    rows: list[dict] = []
    paths, first_year = [TABLES["thresholds/effort"].empty()], economy.first_year
    cases: dict[str, tuple[EffortLimits, WithBanana | None]] = {
        BASE_CASE: (economy.settings.limits, None),
        **{name: (scenario, scenario.banana) for name, scenario in settings.scenarios.items()},
    }
    accounts = [TABLES["thresholds/banana"].empty()]
    weekly = max(limits.max_weekly or 7 * economy.settings.vessels for limits, _ in cases.values())
    quick_stocks = economy.tabulated(weekly / economy.pattern.max(axis=0).min()).stocks
    for name, (limits, banana) in cases.items():
        try:
            own = economy.with_banana(banana)
            near = own.with_stocks(quick_stocks).optimum(limits)[0]
            found, binding = own.optimum(limits, near.effort)
        except FitError as error:
            rows.append({"scenario": name, "binding": "", "failure": str(error)})
            continue
        catch_t = sum(course.catch_t[0] for course in economy.courses(found.effort).values())
        rows.append(
            {
                "scenario": name,
                **valued(found, binding, first_year),
                "catch_t": catch_t,
                "failure": "",
            }
        )
        paths.append(effort_table(economy, found).assign(scenario=name))
        accounts.append(banana_table(own, found).assign(scenario=name))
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
