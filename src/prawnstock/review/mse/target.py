"""The pattern of future effort, and the F that holds a model at BMEY (Blamey et al. 2020, 4.2)."""

from typing import Any, NamedTuple

import jax
import numpy as np
import pandas as pd

from prawnstock.engine.settings.base import Years
from prawnstock.engine.wording import year_ranges
from prawnstock.errors import InputError, SettingsError
from prawnstock.harvest.hockey_stick import target_fished_proportion
from prawnstock.review.mse.months import MONTHS
from prawnstock.stocks.production import Outlook

_MOST_IDLE = 0.01
_PATTERN_YEARS = 5
# Long enough for a projection to forget where it started, even at a low steepness.
_YEARS_TO_SETTLE = 200

_target = jax.jit(target_fished_proportion, static_argnums=2)


class Pattern(NamedTuple):
    """Each month's share of the effort of some years."""

    years: list[int]
    shares: Any

    def check_against(self, availability: np.ndarray) -> None:
        """The stock must be there to be fished."""
        if self.shares @ (availability == 0) > _MOST_IDLE:
            raise SettingsError(
                f"The effort of {year_ranges(self.years)} falls partly in months when the "
                f"stock of {self.years[-1]} is not available. Set mse.operating.pattern_years."
            )


def effort_pattern(
    index: pd.DataFrame, seasons: list[tuple[int, int]], span: Years | None
) -> Pattern:
    """Of `span`, or else of the last years in which every season was fished."""
    effort = index.pivot(index="year", columns="month", values="boat_days")
    by_season = pd.concat(
        [effort.loc[:, first:last].sum(axis=1) for first, last in seasons], axis=1
    )
    effort = effort * [any(first <= month <= last for first, last in seasons) for month in MONTHS]
    if span:
        effort = effort.loc[span.first : span.last]
        if not effort.to_numpy().any():
            raise SettingsError(
                f"mse.operating.pattern_years: no effort is recorded in the seasons of {span}."
            )
    elif (effort := effort[(by_season > 0).all(axis=1)].tail(_PATTERN_YEARS)).empty:
        raise InputError(
            "No year has effort in every one of mse.seasons. Correct them, or set "
            "mse.operating.pattern_years."
        )
    return Pattern(effort.index.tolist(), effort.sum().to_numpy() / effort.to_numpy().sum())


def steady_target(outlook: Outlook, multiplier: float, b_mey: float) -> float | None:
    """The annual F that holds the stock at BMEY with this multiplier on recruitment, if any."""
    f_target, found = _target(outlook._replace(recruitment=multiplier), b_mey, _YEARS_TO_SETTLE)
    return float(f_target) if found else None
