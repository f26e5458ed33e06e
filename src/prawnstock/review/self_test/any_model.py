"""How any model's own estimator fares on data that are simulated from its fit."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from prawnstock.engine.progress import counted_off
from prawnstock.engine.tables import TABLES, Tables
from prawnstock.errors import FitError
from prawnstock.harvest.control import HarvestRule, headlines, pattern_of
from prawnstock.stocks.interface import StockModel, fitted_stock

_ESTIMATE = ["value", "lower", "upper"]


def trials(
    model: StockModel,
    assessment: Tables,
    rule: HarvestRule,
    seed: int,
    numbers: Collection[int],
    limits: bool = True,
) -> pd.DataFrame:
    """Rows of `self_test/replicates`. A replicate does not depend on which others are run with it.

    The `limits` are the rule's, and take a breach as the first.
    """
    rows, pattern = [], pattern_of(rule.settings, model.series)
    for number in counted_off(numbers, "replicates"):
        series, truth = model.simulate(assessment, np.random.default_rng([seed, number]))
        true = headlines(rule, truth, series, model.interval_level)["value"]
        row = {
            "replicate": number,
            "method": "draws",
            "truth": true["b_over_bmsy"],
            "boundless": False,
        }
        shown = true.index.intersection(["tae", "tac"] * limits)
        row |= {f"{name}_truth": true[name] for name in shown}
        try:
            stock = fitted_stock(model.with_series(series), pattern)
            found = headlines(rule, stock, series, model.interval_level)
        except FitError as error:
            rows.append(row | {"failure": str(error)})
            continue
        row |= found.loc["b_over_bmsy", _ESTIMATE].to_dict()
        for name in found.index.intersection(shown):
            row |= dict(
                zip(
                    (name, f"{name}_lower", f"{name}_upper"),
                    found.loc[name, _ESTIMATE],
                    strict=True,
                )
            )
        rows.append(
            row | {"failure": "", "tonnage_ratio": found.loc["b_msy", "value"] / true["b_msy"]}
        )
    return pd.DataFrame(rows, columns=list(TABLES["self_test/replicates"].columns))
