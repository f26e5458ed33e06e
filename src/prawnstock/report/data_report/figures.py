"""Figures of the data report. Catch and effort come only from its own tables."""

from calendar import month_abbr

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    SKY,
    WIDTH_INCHES,
    by_year,
    canvas,
    legend,
    panels,
    percent_tick,
)
from prawnstock.exhibits.text import shortened
from prawnstock.report.data_report.wording import by_periods, period_names, units_of

_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2
# The map's sides over those of the fishing and the stock's region. Other regions are cut off there.
_MARGIN = 1.12
# A region more than this many times as wide as the fishing is cut off too.
_WIDEST_REGION = 8
# What is left for it beside its labels and legend.
_MAP_INCHES = WIDTH_INCHES - 2.8


def effort_map(results: Results) -> Figure:
    cells, outlines = results["data_report/cells"], results["data_report/outlines"]
    size, axes_of = results["data_report/map"]["degrees"].item(), ["longitude", "latitude"]
    squares = cells[axes_of].to_numpy()[:, None] + size * _CORNERS
    fished = np.concatenate(squares)
    corners = np.concatenate([fished, outlines.loc[outlines["of_stock"], axes_of]])
    if np.ptp(corners, axis=0).max() > _WIDEST_REGION * np.ptp(fished, axis=0).max():
        corners = fished
    middle, sides = (corners.min(axis=0) + corners.max(axis=0)) / 2, np.ptp(corners, axis=0)
    stretch = 1 / np.cos(np.radians(np.clip(middle[1], -85, 85)))
    width, height = _MARGIN * sides * (1, stretch)
    width, height = max(width, height / 2), max(height, width / 2)
    reach, shape = np.array([width, height / stretch]) / 2, height / width
    low, high = middle - reach, middle + reach
    figure, (axes,) = canvas(min(0.4 + _MAP_INCHES * shape, 4.8))
    classes = list(cells.groupby(["share_from", "share_to"]).indices.items())
    shades = colormaps["viridis"](np.linspace(0.9, 0.1, max(len(classes), 4)))
    for (ends, own), colour in reversed(list(zip(classes, shades, strict=False))):
        patches = PolyCollection(list(squares[own]), facecolor=colour, lw=0, label=_class(*ends))
        axes.add_collection(patches)
    for _, ring in outlines.groupby("ring"):
        own = ring["of_stock"].iloc[0]
        name, ink, weight = (
            ("The stock's region", RED, 1.3) if own else ("Other regions", GREY, 0.6)
        )
        axes.plot(*ring[axes_of].to_numpy().T, color=ink, lw=weight, zorder=2 + own, label=name)
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect=stretch)
    axes.xaxis.set_major_locator(MaxNLocator(6 if shape < 1.3 else 4, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(lambda x, _: _degrees((x + 180) % 360 - 180, "EW"))
    axes.yaxis.set_major_formatter(lambda y, _: _degrees(y, "NS"))
    axes.grid(True, "major", "both")
    axes.spines[:].set_visible(True)
    entries = dict(zip(*reversed(axes.get_legend_handles_labels()), strict=True))
    figure.legend(
        entries.values(), entries, loc="outside right upper", title="Share of effort in a cell"
    )
    return figure


def _class(lower: float, upper: float) -> str:
    low, high = (percent_tick(end, 0) for end in (lower, upper))
    return f"Under {high}" if lower == 0 else f"{low} or more" if upper == 1 else f"{low} to {high}"


def _degrees(value: float, sides: str) -> str:
    size = abs(round(value, 6))
    return f"{size:g}°" + ("" if size in (0, 180) else sides[int(value < 0)])


def fishing_through_time(results: Results) -> Figure:
    """By period where the years are few, and otherwise by year."""
    units, annual = units_of(results), results.by_year("data_report/annual")
    table, withheld = annual, annual["days_partial"] & annual["effort"].isna()
    if names := by_periods(results) and period_names(results):
        every = pd.MultiIndex.from_product([annual.index, range(1, len(names) + 1)])
        table = results["data_report/periods"].set_index(["year", "period"]).reindex(every)
        table = table.assign(nominal=table["catch_t"] / table["effort"].where(table["effort"] > 0))
        table, withheld = table.reset_index(drop=True), table["withheld"].eq(True).to_numpy()
    looks = {
        "catch_t": ("Catch (t)", ORANGE),
        "effort": (f"Effort ({units.effort})", BLUE),
        "vessels": ("Vessels", SKY),
        "nominal": (f"Catch rate ({units.rate})", GREEN),
    }
    looks = {name: look for name, look in looks.items() if name in table and table[name].count()}
    figure, grid = panels(max(len(looks), 1), 2 if len(looks) != 3 else 3, 1.7, sharex=True)
    for axes, (name, (label, colour)) in zip(grid, looks.items(), strict=False):
        values = table[name].astype(float)
        if name == "nominal":
            axes.plot(units.rate_factor * values, "-o", color=colour, label="Nominal")
            if results.has("power/series") and "standardised" in table:
                rates = units.rate_factor * table["standardised"]
                axes.plot(rates, "--s", color="black", lw=1, ms=2.5, label="Standardised")
        else:
            axes.bar(table.index, values.fillna(0), 0.75, color=colour)
            _mark(axes, table.index[withheld & values.isna()])
        axes.set_ylim(top=1.06 * axes.get_ylim()[1])
        by_year(axes, label)
        if name == "vessels":
            axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True))
        if names:
            _label_periods(axes, annual.index, names)
        else:
            _label_years(axes, annual.index, len(looks))
    legend(figure)
    return figure


def _mark(axes: Axes, withheld: pd.Index) -> None:
    if len(withheld):
        axes.plot(withheld, 0 * withheld, "x", color="black", clip_on=False, label="Withheld")


def _label_periods(axes: Axes, years: pd.Index, names: list[str]) -> None:
    step = -(-len(names) // 4)
    if len(years) == 1:
        axes.set_xticks(range(0, len(names), step), [n.replace("–", "–\n") for n in names[::step]])
    else:
        starts = [f"{names[0]}\n{year}" for year in years]
        axes.set_xticks(len(names) * np.arange(len(years)), starts)
        axes.set_xticks(range(len(names) * len(years)), minor=True)


def _label_years(axes: Axes, years: pd.Index, count: int) -> None:
    axes.set_xlim(years[0] - 0.7, years[-1] + 0.7)
    locator = MaxNLocator(3 if count == 3 else 6, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
    axes.xaxis.set_major_locator(locator)


def vessel_counts(results: Results) -> Figure:
    figure, (axes,) = canvas(1.8)
    vessels = results.by_year("data_report/annual")["vessels"].astype(float)
    axes.bar(vessels.index, vessels.fillna(0), 0.75, color=SKY)
    by_year(axes, "Vessels")
    axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True))
    _label_years(axes, vessels.index, 1)
    return figure


def given_indices(results: Results) -> Figure:
    count = results.settings["calendar"].periods_per_year
    by_series = results["data_report/indices"].groupby("series", sort=False)
    figure, grid = panels(by_series.ngroups, 2, 1.7, sharex=True)
    for axes, (name, own) in zip(grid, by_series, strict=True):
        times = own["year"] + ((own["period"].astype(float) - 0.5) / count).fillna(0)
        axes.plot(times, own["value"], "o", color=BLUE)
        axes.set_title(shortened(str(name), 48))
        by_year(axes, "")
        _label_years(axes, results.by_year("data_report/annual").index, 1)
    figure.supylabel("Index", size="medium")
    return figure


def season_shape(results: Results) -> Figure:
    figure, (axes,) = canvas(2.0)
    season = results["data_report/season"]
    colours = {n: c for n, c in (("catch", ORANGE), ("effort", BLUE)) if season[n].count()}
    width = 0.8 / max(len(colours), 1)
    for i, (name, colour) in enumerate(colours.items()):
        x = season.index + (i - (len(colours) - 1) / 2) * width
        axes.bar(x, season[name], width, color=colour, label=name.capitalize())
    step = -(-len(season) // 13)
    axes.set_xticks(season.index[::step], season["part"][::step])
    axes.set_ylabel("Share of the total")
    axes.yaxis.set_major_formatter(percent_tick)
    legend(figure)
    return figure


def months_covered(results: Results) -> Figure:
    figure, (axes,) = canvas(2.3)
    table = results["data_report/months"]
    order, years = list(table["month"].unique()), pd.Index(table["year"].unique())
    for state, colour, label in (
        ("records", SKY, "Records"),
        ("withheld", GREY, "Withheld"),
        ("none", "#EEEEEE", "No records"),
    ):
        if len(own := table[table["state"] == state]):
            bottom = own["month"].map(order.index) - 0.42
            axes.bar(own["year"], 0.84, 0.9, bottom, color=colour, label=label)
    axes.set_yticks(range(12), [month_abbr[month] for month in order], fontsize=7)
    axes.set_ylim(11.6, -0.6)
    axes.xaxis.set_major_formatter("{x:.0f}")
    _label_years(axes, years, 1)
    axes.grid(False)
    legend(figure)
    return figure


FIGURES = (
    effort_map,
    fishing_through_time,
    vessel_counts,
    given_indices,
    season_shape,
    months_covered,
)
