"""When in the year the fishing is, and which months have any records."""

from calendar import month_abbr

import numpy as np
import pandas as pd

from prawnstock.engine.schemas.columns import PERIOD_KEY
from prawnstock.engine.settings.common import Calendar, ConfidentialitySettings
from prawnstock.engine.wording import period_label
from prawnstock.report.data_report.fishing import in_periods, is_small, shown_in_region
from prawnstock.report.data_report.totals import AMOUNTS

_MONTH = [*PERIOD_KEY, "month"]


def season_of_rows(
    rows: pd.DataFrame, held: pd.DataFrame, calendar: Calendar, secrecy: ConfidentialitySettings
) -> pd.DataFrame | None:
    """`data_report/season`, by month. `held` has the periods that stay as they were released.

    Beside its period's total, the other months would give a small one away. So it is counted with
    the busiest month of that period that is not small. A period that is held is spread evenly.
    """
    rows = shown_in_region(rows).dropna(subset="month").astype(dict.fromkeys(_MONTH, int))
    rows = rows[~is_small(rows, PERIOD_KEY, secrecy)]
    if rows.empty:
        return None
    by_month = rows.assign(large=~is_small(rows, _MONTH, secrecy)).groupby(_MONTH)
    months = by_month[AMOUNTS].sum().astype(float).join(by_month["large"].all()).reset_index()
    months = months.sort_values(["large", "effort"], ignore_index=True)
    by_period = months.groupby(PERIOD_KEY)["month"]
    released = months[PERIOD_KEY].merge(held, "left")[AMOUNTS].astype(float)
    amounts = released.div(by_period.transform("size"), axis=0).fillna(months[AMOUNTS])
    stays = months["large"] | in_periods(months, held)
    totals = amounts.groupby(months["month"].where(stays, by_period.transform("last"))).sum()
    totals = totals.reindex(calendar.fishing_year.months, fill_value=0)
    return _shares(totals, [month_abbr[month] for month in totals.index])


def season_of_periods(periods: pd.DataFrame, calendar: Calendar) -> pd.DataFrame | None:
    """The same by period, from totals that may be shown."""
    count = calendar.periods_per_year
    if periods["period"].nunique() < 2:
        return None
    totals = periods.groupby("period")[AMOUNTS].sum().reindex(range(1, count + 1), fill_value=0)
    if count == 12:
        return _shares(totals, [month_abbr[month] for month in calendar.fishing_year.months])
    return _shares(
        totals, [period_label(period, count) for period in totals.index], 2 + (count > 12)
    )


def _shares(totals: pd.DataFrame, parts: list[str], decimals: int = 2) -> pd.DataFrame:
    shares = (totals / totals.sum().where(totals.sum() > 0)).round(decimals)
    return shares.rename(columns={"catch_t": "catch"}).assign(part=parts)


def months_with_records(
    rows: pd.DataFrame, years: pd.Index, calendar: Calendar
) -> pd.DataFrame | None:
    """`data_report/months`. It does not tell in which month a withheld period was fished."""
    rows = rows[rows["in_region"]]
    if rows["month"].isna().any():
        return None
    months = pd.DataFrame({"month": calendar.fishing_year.months})
    months["period"] = months.index * calendar.periods_per_year // 12 + 1
    table = pd.DataFrame({"year": years}).merge(months, "cross")
    fished = pd.MultiIndex.from_frame(table[["year", "month"]]).isin(
        pd.MultiIndex.from_frame(rows[["year", "month"]].drop_duplicates().astype(int))
    )
    withheld = in_periods(table, rows[rows["hidden"]])
    state = np.select([withheld, fished], ["withheld", "records"], "none")
    return table.drop(columns="period").assign(state=state)
