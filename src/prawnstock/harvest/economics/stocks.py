"""Each species at the start of the projection, from its assessment."""

import jax
import numpy as np
import pandas as pd

from prawnstock.errors import FitError
from prawnstock.harvest.economics.projection import PooledStock, SizedStock
from prawnstock.harvest.economics.settings import BioEconomicSettings
from prawnstock.stocks.biomass_dynamics import next_depletion
from prawnstock.stocks.refitting import FEWEST_PAIRS
from prawnstock.stocks.size_structured import (
    RECRUITS,
    WEEKS,
    Read,
    Ricker,
    SizeModel,
    SizeSubject,
    predict,
)

_numbers = jax.jit(lambda model, x: (model.history(x).numbers[-WEEKS], model.unpack(x)[0]))


def price_by_size(price: float | dict[float, float], lengths: np.ndarray) -> np.ndarray:
    steps = sorted(price.items()) if isinstance(price, dict) else [(0, price)]
    limits, amounts = np.array(steps).T
    return amounts[np.searchsorted(limits, lengths, "right") - 1]


def fitted_curve(name: str, subject: SizeSubject, model: SizeModel, x: np.ndarray) -> Ricker:
    if len(subject.pairs(model, x)) < FEWEST_PAIRS or (curve := subject.ricker(model, x)).beta <= 0:
        raise FitError(
            f"The spawners and recruits of {name} give no MSY: they are too few, or do not level "
            f"off."
        )
    return curve


def sized_stock(
    model: SizeModel,
    x: np.ndarray,
    curve: Ricker,
    shares: np.ndarray,
    price: np.ndarray,
    years: int,
    shock: float = 0.0,
) -> tuple[SizedStock, np.ndarray]:
    """With its past spawners.

    Next year's recruits are the estimate if a survey has seen them, and else the curve's. `shock`
    is then how far they are from it, in standard deviations.
    """
    spawners = np.asarray(predict(model, x)["spawners"]).sum(axis=1)
    since = np.diag(model.neighbours)[::-1].tolist().index(1)
    unseen = shock * curve.sigma * np.sqrt(1 - curve.rho ** (2 * since))
    deviations = (curve.deviations[-1] * curve.rho**since + unseen) * curve.rho ** np.arange(
        years + 1
    )
    x = x.copy()
    if since:
        x[RECRUITS][-1] = np.log(curve.recruits(spawners[-1])) + deviations[0]
    (numbers, traits), recruits = _numbers(model, x), np.exp(x[-1])
    carried = np.array(numbers)
    carried[:, 0] -= 0.5 * recruits * float(traits.pattern[0])
    stock = SizedStock(
        model.known,
        traits,
        carried,
        recruits,
        curve.alpha,
        curve.beta,
        deviations[1:],
        shares,
        price,
    )
    return stock, spawners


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
