"""Figures of the environment report card. Each draws the series from `first` to before `last`."""

from calendar import month_abbr
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, GREY, ORANGE, RED, SKY, by_year, legend, panels
from prawnstock.exhibits.text import shortened
from prawnstock.review.environment.tables import series_name


def _series(results: Results, table: str) -> list[tuple[Any, pd.DataFrame]]:
    """Each row of the card that has rows in this table, with them."""
    rows = results[f"environment/{table}"]
    groups = dict(list(rows.groupby(["series", rows["region"].fillna("")])))
    return [
        (card, groups[key])
        for card in results["environment/card"].itertuples()
        if (key := (card.series, "" if pd.isna(card.region) else card.region)) in groups
    ]


def environment_anomalies(results: Results, first: int, last: int) -> Figure:
    shown = _series(results, "years")[first:last]
    figure, grid = panels(len(shown), 2, 1.5)
    for axes, (card, rows) in zip(grid, shown, strict=True):
        rows = rows.set_index("year")
        anomaly, trend = rows["anomaly"].dropna(), rows["trend"]
        if len(anomaly):
            trend = trend - (rows["value"] - anomaly)
            for own, colour, label in [
                (anomaly[anomaly >= 0], ORANGE, "Above the baseline"),
                (anomaly[anomaly < 0], SKY, "Below it"),
            ]:
                if len(own):
                    axes.bar(own.index, own, 0.85, color=colour, label=label)
        else:
            axes.plot(rows["value"], "o", color=GREY, label="Value, with no baseline")
        if card.year in anomaly.index:
            axes.plot(card.year, anomaly[card.year], "D", color="black", label=str(card.year))
        if trend.notna().any():
            axes.plot(trend.dropna(), color="black", lw=1, label="Trend")
        axes.set_title(f"{shortened(series_name(card))}\n{card.measure}")
        what = "Anomaly" if len(anomaly) else "Value"
        by_year(axes, f"{what} ({card.unit})" if card.unit else what, from_zero=False)
    legend(figure)
    return figure


def environment_months(results: Results, first: int, last: int) -> Figure:
    shown = _series(results, "months")[first:last]
    figure, grid = panels(len(shown), 2, 1.35)
    for axes, (card, rows) in zip(grid, shown, strict=True):
        at = range(len(rows))
        reach = rows["highest"] - rows["lowest"]
        axes.bar(at, reach, 0.6, rows["lowest"], color=BLUE, alpha=0.18, label="Earlier range")
        axes.plot(at, rows["median"], "_", color=BLUE, ms=9, mew=1.5, label="Earlier median")
        axes.plot(at, rows["value"], "o-", color=RED, lw=1, label=str(card.year))
        axes.use_sticky_edges = False
        letters = 3 if len(rows) <= 8 else 1
        axes.set_xticks(at, [month_abbr[month][:letters] for month in rows["month"]])
        axes.set(title=shortened(series_name(card), 44), ylabel=card.unit or "Value")
    legend(figure)
    return figure


FIGURES = (environment_anomalies, environment_months)
