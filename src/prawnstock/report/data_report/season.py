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


def months_from(first_month: int) -> list[int]:
    """The calendar months, in the order of a fishing year."""
    return [(first_month - 1 + step) % 12 + 1 for step in range(12)]


def season_of_rows(
    rows: pd.DataFrame, held: pd.DataFrame, calendar: Calendar, secrecy: ConfidentialitySettings
) -> pd.DataFrame | None:
    """`data_report/season`, by month. `held` has the periods that stay as they were released.

    The other months of a period would give a small one away, so such a period is spread evenly
    over the months in which it was fished. So is one that is held.
    """
    rows = shown_in_region(rows).dropna(subset="month").astype(dict.fromkeys(_MONTH, int))
    rows = rows[~is_small(rows, PERIOD_KEY, secrecy)]
    if rows.empty:
        return None
    by_month = rows.assign(small=is_small(rows, _MONTH, secrecy)).groupby(_MONTH)
    months = by_month[AMOUNTS].sum().astype(float).join(by_month["small"].any()).reset_index()
    by_period = months.groupby(PERIOD_KEY)
    exposed = by_period["small"].transform("any") | in_periods(months, held)
    released = months[PERIOD_KEY].merge(held, "left")[AMOUNTS]
    even = released.fillna(by_period[AMOUNTS].transform("sum"))
    even = even.div(by_period["month"].transform("size"), axis=0)
    totals = months[AMOUNTS].mask(exposed, even, axis=0).groupby(months["month"]).sum()
    totals = totals.reindex(months_from(calendar.first_month), fill_value=0)
    return _shares(totals, [month_abbr[month] for month in totals.index])


def season_of_periods(periods: pd.DataFrame, calendar: Calendar) -> pd.DataFrame | None:
    """The same by period, from totals that may be shown."""
    count = calendar.periods_per_year
    if periods["period"].nunique() < 2:
        return None
    totals = periods.groupby("period")[AMOUNTS].sum().reindex(range(1, count + 1), fill_value=0)
    if count == 12:
        return _shares(totals, [month_abbr[month] for month in months_from(calendar.first_month)])
    return _shares(totals, [period_label(period, count) for period in totals.index])


def _shares(totals: pd.DataFrame, parts: list[str]) -> pd.DataFrame:
    shares = (totals / totals.sum().where(totals.sum() > 0)).round(2)
    return shares.rename(columns={"catch_t": "catch"}).assign(part=parts)


def months_with_records(
    rows: pd.DataFrame, years: pd.Index, calendar: Calendar
) -> pd.DataFrame | None:
    """`data_report/months`. It does not tell in which month a withheld period was fished."""
    rows = rows[rows["in_region"]]
    if rows["month"].isna().any():
        return None
    months = pd.DataFrame({"month": months_from(calendar.first_month)})
    months["period"] = months.index * calendar.periods_per_year // 12 + 1
    table = pd.DataFrame({"year": years}).merge(months, "cross")
    fished = pd.MultiIndex.from_frame(table[["year", "month"]]).isin(
        pd.MultiIndex.from_frame(rows[["year", "month"]].drop_duplicates().astype(int))
    )
    withheld = in_periods(table, rows[rows["hidden"]])
    state = np.select([withheld, fished], ["withheld", "records"], "none")
    return table.drop(columns="period").assign(state=state)
