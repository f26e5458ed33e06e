"""The indices as an annual model can use them: one value a year for each."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from prawnstock.stocks.series import FEWEST_OBSERVATIONS, Index, Series

FISHERY = "fishery CPUE"


class Annual(NamedTuple):
    """An index whose rows are whole years."""

    rows: Index
    timing: float
    """The share of the year that has passed when it is taken."""


def annual_indices(series: Series) -> list[Annual]:
    """The fishery's own CPUE comes first, if it has one that can be fitted."""
    found = [_by_year(index) for index in series.indices]
    fished = series.used & (series.total_effort > 0)
    catch_t, days = (
        np.sum(own, axis=1, where=fished) for own in (series.catch_t, series.total_effort)
    )
    if (seen := catch_t > 0).sum() < FEWEST_OBSERVATIONS:
        return found
    none = np.zeros(seen.sum(), int)
    return [
        Annual(Index(FISHERY, series.years[seen], none, catch_t[seen] / days[seen], 0.0 * none), 0),
        *found,
    ]


def _by_year(index: Index) -> Annual:
    """Year effects, beside an effect for each period, so that a missed season biases no year.

    An index of the whole year is set against the biomass at its start, as is usual.
    """
    rows = pd.DataFrame({"year": index.year, "period": index.period, "variance": index.variance})
    years, periods = (pd.get_dummies(rows[name], dtype=float) for name in ("year", "period"))
    effects = np.linalg.lstsq(
        np.hstack([years, periods - periods.mean()]), np.log(index.value), rcond=None
    )[0]
    by_year = rows.groupby("year")["variance"]
    year = years.columns.to_numpy(int)
    variance = (by_year.mean() / by_year.size()).to_numpy()
    timing = np.where(index.period > 0, (index.period - 0.5) / index.periods, 0).mean()
    return Annual(Index(index.name, year, 0 * year, np.exp(effects[: year.size]), variance), timing)
