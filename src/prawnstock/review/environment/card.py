"""The environment report card, as Jarrett et al. (2023) propose it. The formulation is ours."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.engine.wording import listed, year_ranges
from prawnstock.errors import SettingsError
from prawnstock.review.environment.grades import annual_values, graded, in_baseline, month_by_month
from prawnstock.review.environment.series import Series, gathered, series_of
from prawnstock.review.environment.settings import ReportCardSettings
from prawnstock.review.environment.trend import fit_trend

_DECADE = 10


def grade_environment(
    environment: pd.DataFrame | None,
    soi: pd.DataFrame | None,
    rainfall: pd.DataFrame | None,
    settings: ReportCardSettings,
    assessment_year: int | None = None,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Tables:
    """The `environment/` tables, as they stood at the end of the graded year."""
    notes = Notes()
    rows, defaults = gathered(environment, {"soi": soi, "rainfall": rainfall}, notes)
    every = series_of(rows, defaults, settings, notes, fishing_year)
    sources = {(own.settings.source or own.name).casefold() for own in every}
    rows = rows[rows["series"].str.casefold().isin(sources) & rows["value"].notna()]
    recorded = fishing_year.holding(rows["year"], rows["month"].fillna(12).astype(int))
    year = settings.year or assessment_year or max(recorded, default=0)
    if not (recorded <= year).any():
        raise SettingsError(
            "No graded series has a value by the graded year. Check environment.year and "
            "environment.series."
        )
    if (recorded > year).any():
        notes.note(f"Seasons that end after {year} are not used.")

    found: dict[str, list[pd.DataFrame]] = defaultdict(list)
    remarks = defaultdict(list)
    for series in every:
        annual = annual_values(series, year, settings)
        card = graded(series, annual, year, settings) | {
            "label": series.settings.label or series.name,
            "unit": series.settings.unit,
            "measure": series.measure,
            "year": year,
        }
        trend, line = _trend(annual["value"].loc[settings.trend_from :], settings)
        frames = {
            "card": pd.DataFrame([card]),
            "years": annual.assign(trend=line.reindex(annual.index)).reset_index(names="year"),
            "trends": trend,
            "months": month_by_month(series, year) if series.monthly else pd.DataFrame(),
        }
        for table, frame in frames.items():
            if len(frame):
                found[table].append(frame.assign(series=series.name, region=series.region))
        for remark in _remarks(series, annual, card, len(trend) > 0, settings):
            remarks[remark].append(str(series))
    for remark, names in remarks.items():
        notes.note(
            f"For {'every series' if len(names) == len(every) > 1 else listed(names)}, {remark}."
        )
    tables = {
        table: pd.concat(own).reindex(columns=list(TABLES[f"environment/{table}"].columns))
        for table, own in found.items()
    }
    return whole_stage("environment", **tables, notes=notes.table())


def _trend(values: pd.Series, settings: ReportCardSettings) -> tuple[pd.DataFrame, pd.Series]:
    """Its row of `environment/trends`, and the line, which passes through the means."""
    if len(values) < settings.min_years:
        return pd.DataFrame(), values * np.nan
    years = values.index.to_numpy()
    trend = fit_trend(years, values.to_numpy(), settings.interval_level)
    row = {
        "first_year": years[0],
        "last_year": years[-1],
        "years": years.size,
        "per_decade": _DECADE * trend.slope,
        "lower": _DECADE * trend.lower,
        "upper": _DECADE * trend.upper,
        "autocorrelation": trend.autocorrelation,
    }
    return pd.DataFrame([row]), pd.Series(
        values.mean() + trend.slope * (years - years.mean()), years
    )


def _remarks(
    series: Series,
    annual: pd.DataFrame,
    card: dict[str, Any],
    has_trend: bool,
    settings: ReportCardSettings,
) -> list[str]:
    year, span, remarks = card["year"], settings.baseline, []
    started = series.seasons.loc[:year].index
    if started.empty:
        return [f"the season has no value up to {year}"]
    if year not in started:
        remarks.append(f"{year} has no value, and the last is of {started.max()}")
    elif "months" in card:
        remarks.append(f"{year} has only {card['months']}, and is set against the same months")
    past = range(started.min(), min(started.max() + 1, year))
    if lost := set(past) - set(annual.index):
        remarks.append(f"the record leaves out {year_ranges(lost)}, as missing or incomplete")
    if len(filled := annual.index[annual["filled_months"] > 0]):
        remarks.append(f"the missing months of {year_ranges(filled)} take their baseline means")
    usual = in_baseline(annual.index, year, settings).sum()
    if span and usual <= span.last - span.first:
        remarks.append(f"the baseline has {usual} of its {span.last - span.first + 1} years")
    lacks = {
        "anomalies": usual < settings.min_years,
        "a grade": year in started and "grade" not in card,
        "a trend": not has_trend,
    }
    if any(lacks.values()):
        wanting = listed(what for what, lacking in lacks.items() if lacking)
        remarks.append(f"there are fewer than the {settings.min_years} years needed for {wanting}")
    return remarks
