"""Figures of the regional model."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import (
    BLUE,
    GREY,
    ORANGE,
    RED,
    band,
    by_year,
    legend,
    line,
    panels,
    percent_tick,
)
from prawnstock.exhibits.text import percent, shortened, spelt

_SEX_COLOURS = {"female": BLUE, "male": ORANGE}


def _by_region(table: pd.DataFrame) -> tuple[Figure, Iterator[tuple[Axes, pd.DataFrame]]]:
    groups = table.groupby("region")
    figure, grid = panels(groups.ngroups, 2 + (groups.ngroups > 4), 1.45, sharex=True, sharey=True)
    for axes, (region, _) in zip(grid, groups, strict=True):
        axes.set_title(shortened(region))
    return figure, zip(grid, (rows for _, rows in groups), strict=True)


def _interval_label(results: Results) -> str:
    return f"{percent(results.settings['regional'].interval_level)} interval"


def regional_catch_fit(results: Results) -> Figure:
    figure, regions = _by_region(results["regional/catch"].set_index("year"))
    for axes, rows in regions:
        axes.plot(rows["observed_t"], "o", color="black", ms=2.5, label="Observed")
        axes.plot(rows["predicted_t"], color=BLUE, label="Model")
    for axes in figure.axes:
        by_year(axes, "Catch (t)")
    legend(figure)
    return figure


def regional_depletion(results: Results) -> Figure:
    table = results["regional/stocks"].query("quantity == 'depletion'").set_index("year")
    figure, regions = _by_region(table)
    for axes, rows in regions:
        band(axes, rows, _interval_label(results))
        axes.plot(rows["value"], color=BLUE, label="This region")
        axes.plot(table[table["region"].isna()]["value"], ":", color="black", label="All regions")
        limit = results.settings["regional"].depletion_limit
        axes.axhline(limit, color=RED, ls="--", lw=1, label="Depleted below this")
        by_year(axes, "Spawners left")
        axes.set_ylim(0, 1.02)
        axes.yaxis.set_major_formatter(percent_tick)
    legend(figure)
    return figure


def regional_length_fit(results: Results) -> Figure:
    figure, regions = _by_region(results["regional/lengths"])
    for axes, rows in regions:
        for sex, own in rows.set_index("length_mm").groupby("sex"):
            colour = _SEX_COLOURS[sex]
            axes.plot(own["observed"], "o", color=colour, ms=2.5, label=f"{spelt(sex)}s measured")
            axes.plot(own["predicted"], color=colour, lw=1, label=f"{spelt(sex)}s, model")
        axes.set(xlabel="Carapace length (mm)", ylabel="Share")
    legend(figure)
    return figure


def regional_tag_fit(results: Results) -> Figure:
    figure, (axes,) = panels(1, 1, 1.8)
    for sex, own in results["regional/tags"].set_index("weeks").groupby("sex"):
        colour = _SEX_COLOURS[sex]
        axes.plot(own["observed_mm"], "o", color=colour, label=f"{spelt(sex)}s recaptured")
        axes.plot(own["predicted_mm"], color=colour, lw=1, label=f"{spelt(sex)}s, model")
    axes.set(xlabel="Weeks at liberty", ylabel="Mean growth (mm)", xlim=(0, None))
    legend(figure)
    return figure


def regional_beside_pooled(results: Results) -> Figure:
    groups = results["regional/pooled"].set_index("year").groupby("quantity")
    figure, grid = panels(groups.ngroups, 2, 1.8)
    for axes, (quantity, rows) in zip(grid, groups, strict=True):
        axes.plot(rows["regional"], color=BLUE, label="Regional model, all regions")
        axes.plot(rows["pooled"], "--", color=GREY, label="Size-structured model")
        axes.set_title(spelt(quantity.removesuffix("_millions")))
        by_year(axes, "Millions")
    legend(figure)
    return figure


def regional_scenario_paths(results: Results) -> Figure:
    table = results["regional/scenarios"].set_index("year")
    figure, grid = panels(2, 2, 1.8, sharey=True)
    titles = {"catch_t": "Catch", "spawners_millions": "Spawners"}
    for axes, (quantity, title) in zip(grid, titles.items(), strict=True):
        totals = table[table["region"].isna() & (table["quantity"] == quantity)]
        for i, (name, rows) in enumerate(totals.groupby("scenario")):
            axes.plot(rows["value"] - 1, label=shortened(spelt(name)), **line(i))
            limits = rows["lower"] - 1, rows["upper"] - 1
            axes.fill_between(rows.index, *limits, color=line(i)["color"], alpha=0.18, lw=0)
        axes.axhline(0, color="black", lw=0.7)
        axes.set_title(title)
        by_year(axes, "Change", from_zero=False)
        axes.yaxis.set_major_formatter(percent_tick)
    legend(figure)
    return figure


FIGURES = (
    regional_catch_fit,
    regional_depletion,
    regional_length_fit,
    regional_tag_fit,
    regional_beside_pooled,
    regional_scenario_paths,
)
