"""Tables of the environment report card."""

from typing import Any

import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, number, percent, significant, span, spelt, table

_GRADES = {"lowest": "Lowest on record", "highest": "Highest on record"}


def series_name(row: Any) -> str:
    """'River flow, WEST' for a row of `environment/card`."""
    return spelt(row.label) + ("" if pd.isna(row.region) else f", {row.region}")


def _measure(row: Any) -> str:
    return f"{row.measure} ({row.unit})" if row.unit else row.measure


def _signed(value: float, figures: int = 2) -> str:
    return ("+" if value > 0 else "") + significant(value, figures)


def environment_grades(results: Results) -> Markdown:
    rows = [
        [
            series_name(row),
            _measure(row) + ("" if pd.isna(row.months) else f"; only {row.months}"),
            significant(row.value),
            significant(row.baseline),
            _signed(row.anomaly),
            number(row.percentile),
            "No grade" if pd.isna(row.grade) else _GRADES.get(row.grade, spelt(row.grade)),
        ]
        for row in results["environment/card"].itertuples()
    ]
    year = str(results["environment/card"]["year"].iloc[0])
    header = ["Series", "Measure", year, "Baseline", "Anomaly", "Percentile", "Grade"]
    return table(header, rows, "llrrrrl", [6, 6, 3, 3, 3, 4, 4])


def environment_trends(results: Results) -> Markdown:
    trends = results["environment/trends"].merge(
        results["environment/card"], on=["series", "region"]
    )
    rows = [
        [
            series_name(row),
            _measure(row),
            f"{row.first_year}-{row.last_year}",
            _signed(row.per_decade),
            span(row.lower, row.upper, _signed),
            "Rising" if row.lower > 0 else "Falling" if row.upper < 0 else "Not clear",
        ]
        for row in trends.itertuples()
    ]
    level = percent(results.settings["environment"].interval_level)
    header = ["Series", "Measure", "Years", "A decade", f"{level} interval", "Trend"]
    return table(header, rows, "lllrrl", [6, 6, 4, 3, 6, 3])


TABLES = (environment_grades, environment_trends)
