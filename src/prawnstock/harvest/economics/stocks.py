"""Each species at the start of the projection, from its assessment."""

import numpy as np
import pandas as pd

from prawnstock.errors import FitError
from prawnstock.harvest.economics.projection import PooledStock
from prawnstock.harvest.economics.settings import BioEconomicSettings
from prawnstock.stocks.biomass_dynamics import next_depletion
from prawnstock.stocks.size_structured import (
    Read,
)


def price_by_size(price: float | dict[float, float], lengths: np.ndarray) -> np.ndarray:
    steps = sorted(price.items()) if isinstance(price, dict) else [(0, price)]
    limits, amounts = np.array(steps).T
    return amounts[np.searchsorted(limits, lengths, "right") - 1]


def rows_of(name: str, table: str, read: Read) -> pd.DataFrame:
    rows = read(table)
    assert rows is not None
    return rows[rows["species"] == name]


def pooled_stock(
    name: str, strategies: list[str], read: Read, power: float, settings: BioEconomicSettings
) -> tuple[PooledStock, np.ndarray]:
    """With its past biomass. Without a price, it earns nothing."""
    if failure := rows_of(name, "schaefer/fit", read)["failure"].item():
        raise FitError(f"The model of {name} did not converge. {failure}")
    draws = rows_of(name, "schaefer/draws", read).pivot(
        index="draw", columns=["name", "area"], values="value"
    )
    tallied = rows_of(name, "tally/stocks", read)
    for strategy in strategies:
        if f"observation_sd_{strategy}" not in draws:
            raise FitError(
                f"The strategy {strategy} has no CPUE of {name}, so what it would catch is not "
                f"known."
            )
    k, r, depletion = (
        draws[column].sort_index(axis=1).to_numpy() for column in ("k", "r", "b_over_k")
    )
    recent = tallied[tallied["year"] > tallied["year"].max() - settings.pattern_years]
    days = recent.pivot_table("boat_days", "area", "strategy", "sum")[strategies]
    q = np.stack([draws[f"q_{s}"].sort_index(axis=1) for s in strategies], axis=-1)
    last_t = tallied.pivot_table("catch_t", "area", "year", "sum").to_numpy()[:, -1]
    stock = PooledStock(
        k,
        r,
        np.asarray(next_depletion(depletion, r, last_t / k)),
        q * power * (days / days.sum()).to_numpy(),
        settings.prices.get(name, 0.0),  # type: ignore[arg-type]
    )
    return stock, rows_of(name, "schaefer/biomass", read).groupby("year")["mean"].sum().to_numpy()
