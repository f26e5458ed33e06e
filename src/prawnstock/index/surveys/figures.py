"""Figures of the survey indices. A numbered one is of that survey, counted from 1."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import (
    BLUE,
    GREY,
    ORANGE,
    by_year,
    canvas,
    every_year,
    legend,
    line,
    panels,
)
from prawnstock.exhibits.text import percent, spelt

_DENSITY = "Prawns a hectare"
_TALLEST_INCHES, _MARKERS = 8.0, "os^Dv"


def _of_survey(results: Results, table: str, number: int) -> pd.DataFrame:
    rows = results[f"surveys/{table}"]
    return rows[rows["survey"] == results["surveys/indices"]["survey"].unique()[number - 1]]


def _species_panels(rows: pd.DataFrame) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """A titled panel for each species, with its rows by year."""
    groups = rows.set_index("year").groupby("species", sort=False)
    columns = 2 if groups.ngroups <= 8 else 3
    height = min(1.7, _TALLEST_INCHES / -(-groups.ngroups // columns))
    figure, grid = panels(groups.ngroups, columns, height, sharex=True)
    grid[0].set_xlim(rows["year"].min() - 1, rows["year"].max() + 1)
    found = []
    for axes, (name, own) in zip(grid, groups, strict=True):
        axes.set_title(spelt(name) + ("" if own["index"].notna().any() else ": no index"))
        found.append((axes, own))
    return figure, found


def trawl_indices(results: Results, number: int) -> Figure:
    figure, grid = _species_panels(_of_survey(results, "indices", number))
    level = percent(results.settings["survey_indices"].interval_level)
    for axes, rows in grid:
        axes.vlines(
            rows.index, rows["lower"], rows["upper"], BLUE, alpha=0.4, label=f"{level} interval"
        )
        axes.plot(every_year(rows)["index"], "o-", color=BLUE, lw=1, label="Index")
        if len(filled := rows.loc[rows["sampled_share"] < 1, "index"].dropna()):
            axes.plot(filled, "s", color=ORANGE, ms=4.5, label="Partly filled in")
        by_year(axes, _DENSITY)
    legend(figure)
    return figure


def trawl_regions(results: Results, number: int) -> Figure:
    """A region has the same colour in every survey."""
    regions = sorted(set(results["surveys/regions"]["region"]))
    figure, grid = _species_panels(_of_survey(results, "regions", number))
    for axes, rows in grid:
        for region, own in rows.groupby("region"):
            place = regions.index(region)
            marker, index = _MARKERS[place % len(_MARKERS)], every_year(own)["index"]
            axes.plot(index, marker=marker, ms=2.5, lw=1, label=region, **line(place))
        by_year(axes, _DENSITY)
    legend(figure)
    return figure


def trawl_maps(results: Results, number: int) -> Figure:
    """A row for each species, whose two maps share a scale."""
    cells, size = (
        _of_survey(results, "maps", number),
        results.settings["survey_indices"].map_degrees,
    )
    indices = _of_survey(results, "indices", number)
    names = [name for name in indices["species"].unique() if name in set(cells["species"])]
    year, times = indices["year"].max(), np.unique(cells["latest"])
    east, north = (
        ((cells[a] - cells[a].min()) / size).round().astype(int) for a in ("longitude", "latitude")
    )
    edges = [
        cells[axis].min() + size * (np.arange(at.max() + 2) - 0.5)
        for axis, at in (("longitude", east), ("latitude", north))
    ]
    stretch = 1 / np.cos(np.radians(cells["latitude"].mean()))
    shape = np.clip(stretch * (north.max() + 1) / (east.max() + 1), 0.3, 1.2)
    height = min(0.4 + len(names) * (0.25 + 2.5 * shape), _TALLEST_INCHES)
    figure, grid = canvas(height, len(names), times.size, sharex=True, sharey=True)
    for i, name in enumerate(names):
        own, row = cells[cells["species"] == name], grid[i * times.size : (i + 1) * times.size]
        top = own["density"].quantile(0.98) or own["density"].max() or 1
        for axes, latest in zip(row, times, strict=True):
            shown = own[own["latest"] == latest]
            density = np.full((north.max() + 1, east.max() + 1), np.nan)
            density[north[shown.index], east[shown.index]] = shown["density"]
            image = axes.pcolormesh(*edges, density, cmap="cividis", vmin=0, vmax=top)
            axes.set(title=f"{spelt(name)}: {year if latest else 'earlier years'}", aspect=stretch)
            axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))
            axes.grid(False)
        figure.colorbar(image, ax=row, label="Prawns / ha", extend="max", aspect=12, shrink=0.9)
    for axes in grid:
        axes.set_anchor("C")
    figure.supxlabel("Longitude (°)", size="medium")
    figure.supylabel("Latitude (°)", size="medium")
    return figure


def trawl_cpue(results: Results, number: int) -> Figure:
    figure, grid = _species_panels(_of_survey(results, "cpue", number))
    for axes, rows in grid:
        rows = every_year(rows)
        axes.plot(rows["cpue"], "s--", color=GREY, ms=2.5, lw=1, label="Fishery CPUE")
        axes.plot(rows["index"], "o-", color=BLUE, lw=1, label="Survey index")
        by_year(axes, "Relative to the mean")
    legend(figure)
    return figure


FIGURES = (trawl_indices, trawl_regions, trawl_maps, trawl_cpue)
