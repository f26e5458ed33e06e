"""What the bio-economic model would find, if it knew a simulated fishery's stocks exactly."""

import numpy as np
import pandas as pd

from prawnstock.harvest.economics import (
    Economy,
    PooledStock,
    Stock,
    figure_table,
    fleet_of,
    pattern_of,
    price_by_size,
    solution_figures,
    solve,
)
from prawnstock.harvest.economics.settings import BioEconomicSettings
from prawnstock.numerics.units import WEEKS_PER_YEAR
from prawnstock.numerics.weeks import week_of
from prawnstock.simulate.logbook import Simulated
from prawnstock.simulate.sized_stock import SimulatedStock

_HEADLINES = (
    *("tae", "tae_second_year", "tae_without_minimum", "predicted_catch", "price_per_kg"),
    *("msy", "e_msy", "mey", "e_mey", "status", "s_over_smey"),
)


def true_figures(simulated: Simulated, settings: BioEconomicSettings) -> pd.DataFrame:
    """The rows of `inputs.true_figures`. Each boat day counts for its real strategy."""
    sized = {n: s for n, s in simulated.stocks.items() if isinstance(s, SimulatedStock)}
    first, power = next(iter(sized.values())), simulated.truth["fishing_power"].to_numpy()
    days, other_days = first.effort / power[:, None, None], _banana_days(simulated, settings)
    pattern = pattern_of(days, list(sized), other_days, settings)
    stocks: dict[str, Stock] = {}
    past = {}
    for name, own in simulated.stocks.items():
        if isinstance(own, SimulatedStock):
            price = price_by_size(settings.prices[name], own.known.lengths)
            stocks[name] = own.ahead(power[-1] * pattern, price, settings.years)
            past[name] = own.spawners
            continue
        shares = own.effort[-settings.pattern_years :].sum(axis=0)
        harvest = own.catchability * power[-1] * shares / shares.sum(axis=0)
        stocks[name] = PooledStock(
            own.k_t[None],
            np.full((1, own.k_t.size), own.r),
            own.biomass_t[-1:] / own.k_t,
            harvest[None],
            settings.prices.get(name, 0.0),  # type: ignore[arg-type]
        )
        past[name] = own.biomass_t[:-1].sum(axis=1)
    fleet, unpriced = fleet_of(stocks, settings)
    economy = Economy(
        fleet,
        pd.DataFrame(past, first.years),
        pd.Series(days[-1].sum(axis=0), list(sized)),
        pattern,
        simulated.files["accounts"],
        settings,
        other_days=other_days,
        unpriced=unpriced,
    )
    table = figure_table(solution_figures(solve(economy)))
    wanted = table["quantity"].str.partition(".")[0].isin(_HEADLINES) & table["year"].isna()
    return table.loc[wanted, ["quantity", "value"]].round(3)


def _banana_days(simulated: Simulated, settings: BioEconomicSettings) -> np.ndarray:
    """The mean of each week, over the logbook's years."""
    if not settings.shares_fleet or "banana_logbook" not in simulated.files:
        return np.zeros(WEEKS_PER_YEAR)
    dates = pd.to_datetime(simulated.files["banana_logbook"]["date"])
    return np.bincount(week_of(dates) - 1, minlength=WEEKS_PER_YEAR) / dates.dt.year.nunique()
