"""What the data report says of its data, for its chapter, figures and tables."""

from calendar import month_abbr, month_name
from typing import NamedTuple

import pandas as pd

from prawnstock.engine.wording import listed, year_ranges
from prawnstock.exhibits.results import Results
from prawnstock.numerics.units import KG_PER_T
from prawnstock.report.data_report.ties import SOURCES

# With more years than this, the fishing is drawn by year.
_FEW_YEARS = 2
_MOST_GAPS = 8


class Units(NamedTuple):
    """`rate_factor` turns a stored catch rate, which is in tonnes, into `rate`."""

    effort: str
    rate: str
    rate_factor: float = KG_PER_T


def source_of(results: Results) -> str:
    """The input that the catch is from, or nothing."""
    given = set(results["ingest/files"]["input"])
    return next((name for name in SOURCES if name in given), "")


def units_of(results: Results) -> Units:
    if source_of(results) == "records":
        return Units("as recorded", "kg a unit of effort")
    return Units("boat days", "kg a day")


def by_periods(results: Results) -> bool:
    """Whether the fishing is drawn by period."""
    periods = results["data_report/periods"]
    divided = source_of(results) in ("logbook", "catch") and len(periods) > 0
    few = len(results["data_report/annual"]) <= _FEW_YEARS
    return divided and few and results.settings["calendar"].periods_per_year > 1


def period_names(results: Results) -> list[str]:
    """'Jan–Mar', and so on."""
    calendar = results.settings["calendar"]
    months = [month_abbr[month] for month in calendar.fishing_year.months]
    length = 12 // calendar.periods_per_year
    runs = (months[start : start + length] for start in range(0, 12, length))
    return ["–".join(dict.fromkeys([run[0], run[-1]])) for run in runs]


def years_with_data(results: Results) -> pd.Index:
    annual = results.by_year("data_report/annual")
    return annual.index[(annual["catch_t"] > 0) | (annual["effort"] > 0) | annual["days_partial"]]


def years_without_data(results: Results) -> pd.Index:
    return results.by_year("data_report/annual").index.difference(years_with_data(results))


def months_never_fished(results: Results) -> str:
    """'January to March and December', or nothing."""
    never = (results["data_report/months"]["state"] == "none").groupby(
        results["data_report/months"]["month"], sort=False
    )
    return _runs(never.all())


def unusual_gaps(results: Results) -> str:
    """The months with no records that have some in most years: 'May to July of 2007'."""
    months = results["data_report/months"]
    months = months[months["year"].isin(years_with_data(results))]
    usual = (months["state"] == "records").groupby(months["month"]).transform("mean") > 0.5
    gaps = months.assign(gap=usual & (months["state"] == "none")).set_index("month")
    found: dict[str, list[int]] = {}
    for year, own in gaps.groupby("year"):
        if own["gap"].any():
            found.setdefault(_runs(own["gap"]), []).append(year)
    if len(found) > _MOST_GAPS:
        return f"parts of {year_ranges(gaps.loc[gaps['gap'], 'year'])}"
    return "; ".join(f"{runs} of {year_ranges(years)}" for runs, years in found.items())


def _runs(flags: pd.Series) -> str:
    """`flags` is by month, in the order of the year."""
    runs = flags[flags].groupby((~flags).cumsum()[flags])
    ends = (dict.fromkeys(run.index[[0, -1]]) for _, run in runs)
    return listed(" to ".join(month_name[month] for month in own) for own in ends)


GLOBALS = {
    "data_source": source_of,
    "data_units": units_of,
    "drawn_by_period": by_periods,
    "years_with_data": years_with_data,
    "years_without_data": years_without_data,
    "months_never_fished": months_never_fished,
    "unusual_gaps": unusual_gaps,
}
