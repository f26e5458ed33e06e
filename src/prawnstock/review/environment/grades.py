"""A series' anomalies, and one of its years against the record."""

from typing import Any

import numpy as np
import pandas as pd

from prawnstock.review.environment.series import Series, month_names
from prawnstock.review.environment.settings import ReportCardSettings

# Values this close, as a share of the largest, differ only by rounding.
_SAME = 1e-9


def in_baseline(years: pd.Index, year: int, settings: ReportCardSettings) -> np.ndarray:
    span = settings.baseline
    return (years >= span.first) & (years <= span.last) if span else years < year


def annual_values(series: Series, year: int, settings: ReportCardSettings) -> pd.DataFrame:
    """To the graded year, which is never filled in, the years with enough months."""
    seasons = series.seasons.loc[:year]
    missing = seasons.isna().sum(axis=1)
    usual = seasons[in_baseline(seasons.index, year, settings)]
    means = usual.mean().where(usual.count() >= settings.min_years)
    kept = missing <= series.settings.max_missing_months * (seasons.index < year)
    values = series.summarised(seasons[kept].fillna(means))
    return anomalies(values, year, settings).assign(filled_months=missing.loc[values.index])


def anomalies(values: pd.Series, year: int, settings: ReportCardSettings) -> pd.DataFrame:
    """From the baseline's mean, and over its standard deviation. A short baseline gives none."""
    usual = values[in_baseline(values.index, year, settings)]
    mean = usual.mean() if len(usual) >= settings.min_years else np.nan
    sd = usual.std() if usual.std() > _SAME * usual.abs().max() else np.nan
    table = {"value": values, "anomaly": values - mean, "standardised": (values - mean) / sd}
    return pd.DataFrame(table).assign(baseline=mean, baseline_years=len(usual))


def graded(
    series: Series, annual: pd.DataFrame, year: int, settings: ReportCardSettings
) -> dict[str, Any]:
    """Part of a row of `environment/card`. An incomplete year meets the same months of others."""
    row: dict[str, Any] = {"baseline_years": 0, "record_years": len(annual)}
    if year not in series.seasons.index:
        return row
    if year not in annual.index:
        months = list(series.seasons.loc[year].dropna().index)
        annual = anomalies(series.summarised(series.seasons.loc[:year, months]), year, settings)
        row |= {"months": month_names(months), "record_years": len(annual)}
    row |= annual.loc[year].drop("filled_months", errors="ignore").to_dict()
    if len(annual) >= settings.min_years:
        row["percentile"], row["grade"] = grade_of(annual["value"].to_numpy(), settings)
    return row


def grade_of(record: np.ndarray, settings: ReportCardSettings) -> tuple[float, str]:
    """Of the last value: the share of the record below it, with its equals and itself as halves."""
    rounding = _SAME * np.abs(record).max()
    below, above = ((sign * (record[-1] - record) > rounding).sum() for sign in (1, -1))
    equal = record.size - below - above
    if equal == 1 and not (below and above):
        grade = "highest" if below else "lowest"
    else:
        side = "low" if below < above else "high"
        tail = (min(below, above) + equal / 2) / record.size
        grade = side if tail <= settings.unusual_share else "usual"
        grade = f"very_{side}" if tail <= settings.very_share else grade
    return 100 * (below + equal / 2) / record.size, grade


def month_by_month(series: Series, year: int) -> pd.DataFrame:
    """The graded season beside the range of the earlier ones."""
    before = series.seasons.loc[: year - 1]
    table = {
        "value": series.seasons.reindex([year]).iloc[0],
        "lowest": before.min(),
        "median": before.median(),
        "highest": before.max(),
    }
    return pd.DataFrame(table).reset_index(names="month")
