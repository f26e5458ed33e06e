"""The figures that are read from a bio-economic optimum, and the rule below its limit."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from prawnstock.engine.schemas.names import qualified_name
from prawnstock.harvest.economics.settings import BioEconomicSettings

# By quantity and, for a series, year: the value and its unit.
Figures = dict[tuple[str, int | None], tuple[float, str]]
DAYS, RATIO = "boat days", "ratio"


def under_limit(status: pd.Series, settings: BioEconomicSettings) -> list[str]:
    """The species under the limit, from one year's status by species."""
    return list(status.index[status < settings.limit_status])


def msy_is_capped(msy_days: float, settings: BioEconomicSettings, within: float) -> bool:
    """Whether EMSY is within so many boat days of the most that it may be."""
    return bool(msy_days > settings.most_msy_days - within)


def stopped_for(low: list[str], strategies: list[str], settings: BioEconomicSettings) -> list[str]:
    """The strategies that stop for these species."""
    if (rule := settings.stop_below_limit) is None:
        return []
    named = {own for name in low for own in rule.for_bycatch.get(name, [name])}
    return [name for name in strategies if name in named]


def figures_of(
    optimum: Mapping[str, pd.DataFrame],
    settings: BioEconomicSettings,
    catch_t: Mapping[str, float] | None = None,
) -> Figures:
    """From `value`, `effort`, `stocks` and `points`. The totals are of the priced species.

    One species' or strategy's figure is named as `msy.grooved`.
    `catch_t` replaces next year's catches.
    """
    effort = {(r.strategy, r.year): r.boat_days for r in optimum["effort"].itertuples()}
    stocks = {(r.species, r.year): r for r in optimum["stocks"].itertuples()}
    points = {(r.point, r.species): r for r in optimum["points"].itertuples()}
    strategies, years = (list(dict.fromkeys(own)) for own in zip(*effort, strict=True))
    names, first = list(dict.fromkeys(name for name, _ in stocks)), years[0]
    priced = [name for name in names if name in settings.prices]
    total = {year: sum(effort[name, year] for name in strategies) for year in years}
    catch_t = catch_t or {name: stocks[name, first].catch_t for name in names}
    single = {
        "tae": (total[first], DAYS),
        "tae_second_year": (total[first + 1], DAYS),
        "predicted_catch": (sum(catch_t[name] for name in priced), "t"),
        "npv": (optimum["value"]["npv"].item(), "currency"),
        "b_over_bmsy": (min(stocks[name, first - 1].status for name in names), RATIO),
    }
    for point in ("msy", "mey"):
        single[point] = sum(points[point, name].catch_t for name in priced), "t"
        single[f"b_{point}"] = sum(points[point, name].biomass_t for name in strategies), "t"
        single[f"e_{point}"] = sum(points[point, name].boat_days for name in strategies), DAYS
    for name in names:
        now = stocks[name, first - 1]
        single[qualified_name("status", name)] = now.status, RATIO
        for point in ("msy", "mey"):
            single[qualified_name(f"s_over_s{point}", name)] = (
                now.stock / points[point, name].stock,
                RATIO,
            )
            single[qualified_name(point, name)] = points[point, name].catch_t, "t"
            unit = "millions" if name in strategies else "t"
            single[qualified_name(f"s_{point}", name)] = points[point, name].stock, unit
            if name in strategies:
                single[qualified_name(f"e_{point}", name)] = points[point, name].boat_days, DAYS
        single[qualified_name("predicted_catch", name)] = catch_t[name], "t"
    return (
        {(quantity, None): figure for quantity, figure in single.items()}
        | {("boat_days", year): (days, DAYS) for year, days in total.items()}
        | {
            (qualified_name("boat_days", name), year): (days, DAYS)
            for (name, year), days in effort.items()
        }
        | {
            (qualified_name("status", n), year): (row.status, RATIO)
            for (n, year), row in stocks.items()
            if year < first
        }
    )


def figure_table(figures: Figures) -> pd.DataFrame:
    """With the columns of `optimum/figures`, and no intervals."""
    rows = [(*key, *figure) for key, figure in figures.items()]
    table = pd.DataFrame(rows, columns=["quantity", "year", "value", "unit"])
    return table.astype({"year": "Int64"}).assign(lower=np.nan, upper=np.nan, level=np.nan)
