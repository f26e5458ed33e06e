"""Catch, effort and standardised CPUE by period."""

import numpy as np
import pandas as pd

from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.tables import Tables, stage_tables
from prawnstock.engine.wording import year_ranges
from prawnstock.errors import InputError
from prawnstock.index.cpue.settings import CpueSettings
from prawnstock.inputs.effort import with_days
from prawnstock.numerics.units import KG_PER_T

_PERIOD = ["year", "period"]


def index_from_logbook(catch: pd.DataFrame, periods: pd.DataFrame, power: pd.DataFrame) -> Tables:
    """The `cpue/` tables, from `split/catch`, `sufficiency/periods` and `power/series`."""
    catch = catch.assign(catch_t=catch["target_kg"] / KG_PER_T, month=catch["date"].dt.month)
    stock = with_days(catch[catch["in_region"]])
    totals = stock.groupby(_PERIOD, as_index=False)["catch_t"].sum()
    totals = periods[_PERIOD].merge(totals, how="left").fillna({"catch_t": 0.0})
    monthly = stock.groupby(["year", "month"], as_index=False)[["catch_t", "boat_days"]].sum()
    monthly["nominal"] = monthly["catch_t"] / monthly["boat_days"]
    all_areas_t = catch.groupby("year")["catch_t"].sum().reindex(power["year"], fill_value=0.0)
    return _standardise(totals, periods, power, all_areas_t, monthly)


def index_from_totals(
    catch: pd.DataFrame,
    periods: pd.DataFrame,
    power: pd.DataFrame,
    calendar: Calendar,
    settings: CpueSettings,
) -> Tables:
    """The same from `ingest/catch`, or from `ingest/annual_catch`, which is first shared out."""
    wanted = pd.MultiIndex.from_product(
        [power["year"], range(1, calendar.periods_per_year + 1)], names=_PERIOD
    ).to_frame(index=False)
    annual = "period" not in catch
    totals = wanted.merge(catch, how="left")
    if (lacking := totals["catch_t"].isna()).any():
        raise InputError(
            f"inputs.{'annual_catch' if annual else 'catch'} lacks some or all of "
            f"{year_ranges(totals['year'][lacking])}. Give every catch from calendar.first_year "
            "to the assessment year, with 0 where there was none."
        )
    all_areas_t = pd.Series(dtype=float)
    if annual:
        if calendar.periods_per_year > 1 or settings.catch_sharing:
            totals["catch_t"] *= _shares(totals, periods, settings)
        all_areas_t = catch.set_index("year")["all_areas_t"]
    return _standardise(totals[[*_PERIOD, "catch_t"]], periods, power, all_areas_t, None)


def _shares(totals: pd.DataFrame, periods: pd.DataFrame, settings: CpueSettings) -> pd.Series:
    effort = totals[_PERIOD].merge(periods, how="left")["boat_days"]
    weights = pd.Series(np.nan, index=totals.index)
    for block in settings.catch_sharing:
        in_block = np.array(block.weights)[totals["period"] - 1] * (
            effort if block.by_effort else 1
        )
        weights = weights.mask(totals["year"] >= block.from_year, in_block)
    shares = weights / weights.groupby(totals["year"]).transform("sum")
    if (lost := shares.isna() & (totals["catch_t"] > 0)).any():
        raise InputError(
            f"cpue.catch_sharing gives the catch of {year_ranges(totals['year'][lost])} to no "
            "period: the weights or the boat days are all zero or unknown."
        )
    return shares.fillna(0.0)


def _standardise(
    totals: pd.DataFrame,
    periods: pd.DataFrame,
    power: pd.DataFrame,
    all_areas_t: pd.Series,
    monthly: pd.DataFrame | None,
) -> Tables:
    """Standardised CPUE is nominal CPUE divided by the year's fishing power."""
    fishing_power = power.set_index("year")["fishing_power"]

    def with_rates(table: pd.DataFrame) -> pd.DataFrame:
        nominal = table["catch_t"] / table["boat_days"].where(table["boat_days"] > 0)
        return table.assign(
            nominal=nominal, standardised=nominal / table["year"].map(fishing_power)
        )

    index = totals.merge(periods[[*_PERIOD, "boat_days", "cpue_used"]], how="left")
    index = index.assign(
        cpue_used=index["cpue_used"].eq(True), fishing_power=index["year"].map(fishing_power)
    )
    annual = index.groupby("year", as_index=False)[["catch_t", "boat_days"]].sum(min_count=1)
    annual["all_areas_t"] = annual["year"].map(all_areas_t)
    return stage_tables("cpue", index=with_rates(index), annual=with_rates(annual), monthly=monthly)
