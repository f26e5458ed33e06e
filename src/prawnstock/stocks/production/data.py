"""The production model's data, from a study's tables or from a series alone."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from prawnstock.engine.settings.common import Calendar
from prawnstock.stocks.fit_tables import cells
from prawnstock.stocks.series import Series, series_from


class Data(NamedTuple):
    """A series, and the same catch and effort as `cpue/index` and `sufficiency/periods`."""

    series: Series
    index: pd.DataFrame
    periods: pd.DataFrame
    priors: pd.DataFrame | None = None
    """`ingest/recruitment_priors`."""

    @classmethod
    def of(cls, series: Series, priors: pd.DataFrame | None = None) -> "Data":
        """The fleets are pooled, and every year's effort is in boat days of the last."""
        rows, effort = cells(series.years, series.catch_t), series.total_effort
        index = rows.assign(
            catch_t=series.catch_t.ravel(),
            boat_days=effort.ravel() / series.fishing_power,
            fishing_power=series.fishing_power,
            standardised=series.cpue.ravel(),
            cpue_used=(series.used & (effort > 0)).ravel(),
        )
        is_last = rows["year"] == series.years[-1]
        sufficient = np.where(is_last, series.sufficient, ~rows["year"].isin(series.thin_years))
        periods = rows.assign(boat_days=series.boat_days.ravel(), year_sufficient=sufficient)
        return cls(series, index, periods, priors)


def data_from(
    tables: Callable[[str], pd.DataFrame | None], calendar: Calendar | None = None
) -> Data:
    """A table that the study lacks is None or empty. `cpue/index` can supply the calendar."""

    def read(name: str) -> pd.DataFrame | None:
        table = tables(name)
        return None if table is None or table.empty else table

    index, priors = read("cpue/index"), read("ingest/recruitment_priors")
    if calendar is None:
        assert index is not None
        first, periods = int(index["year"].min()), int(index["period"].max())
        calendar = Calendar.model_validate({"first_year": first, "periods_per_year": periods})
    series = series_from(read, calendar)
    if index is None or read("ingest/fleets") is not None:
        return Data.of(series, priors)
    return Data(series, index, read("sufficiency/periods"), priors)
