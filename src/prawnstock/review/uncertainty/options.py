"""The decision table of any stock: what each effort or catch would risk."""

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Tables, whole_stage
from prawnstock.errors import SettingsError
from prawnstock.harvest.control import HarvestRule
from prawnstock.review.uncertainty.settings import MULTIPLES, UncertaintySettings
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.series import Series

_HEADLINES = ["b_over_bmsy", "b_current", "tae", "tac"]


def weigh_options(
    rule: HarvestRule,
    stock: Stock,
    series: Series,
    summary: pd.DataFrame,
    settings: UncertaintySettings,
) -> Tables:
    """The `risk/` tables. Each option is held for two years, with the same draws and errors."""
    advised = summary.set_index("quantity")
    by_effort = "tae" in advised.index and not settings.catches
    if settings.efforts and not by_effort:
        raise SettingsError("uncertainty.efforts: the effort is not known. Give catches instead.")
    past = series.boat_days if by_effort else series.catch_t
    typical = advised.loc["tae" if by_effort else "tac", "value"] or np.nanmedian(past.sum(axis=1))
    given = settings.efforts if by_effort else settings.catches
    options = np.unique(given or [float(f"{typical * multiple:.4g}") for multiple in MULTIPLES])
    rng = np.random.default_rng(settings.seed)
    stock = stock.take(np.resize(rng.permutation(len(stock)), settings.draws))
    levels, shocks = rule.levels(stock), rng.standard_normal((len(stock), 2))
    rows = []
    for option in options:
        if by_effort:
            ahead = stock.project(option * series.fishing_power, 2, "effort", shocks)
        else:
            ahead = stock.project(option, 2, "catch_t", shocks)
        below = (ahead.biomass_t < levels.b_lim[:, None]).mean(axis=0)
        above = (ahead.biomass_t >= levels.b_msy[:, None]).mean(axis=0)
        low, high = np.quantile(ahead.catch_t[:, 0], [0.05, 0.95])
        rows.append(
            {
                "boat_days": option if by_effort else np.nan,
                "tac": np.nan if by_effort else option,
                "catch_t": ahead.catch_t[:, 0].mean(),
                "catch_low_t": low,
                "catch_high_t": high,
                "p_below_blim": below[0],
                "p_below_blim_after": below[1],
                "p_above_bmsy": above[0],
                "p_above_bmsy_after": above[1],
                "p_over_fmsy": (ahead.f[:, 0] > stock.points.f_msy).mean(),
            }
        )
    intervals = summary.loc[summary["quantity"].isin(_HEADLINES)].drop(columns=["unit", "level"])
    return whole_stage(
        "risk",
        intervals=intervals.assign(method="draws"),
        decision=pd.DataFrame(rows).assign(method="draws"),
    )
