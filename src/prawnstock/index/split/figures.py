"""Figures of the species split."""

import numpy as np
import pandas as pd
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import (
    GREY,
    band,
    by_year,
    every_year,
    legend,
    line,
    panels,
    percent_tick,
)
from prawnstock.exhibits.text import spelt
from prawnstock.index.split.tables import disclosed_bycatch


def bycatch_catches(results: Results) -> Figure:
    groups = results.settings["species"].bycatch
    figure, grid = panels(len(groups), 1, 2.2, sharex=True)
    for place, (axes, group) in enumerate(zip(grid, groups, strict=True)):
        catch_t = disclosed_bycatch(results, group)
        catch_t = every_year(catch_t) if len(catch_t) else catch_t
        for i, (name, tonnes) in enumerate(catch_t.items()):
            axes.plot(tonnes, **line(2 * place + i), label=spelt(name))
        by_year(axes, "Catch (t)")
    legend(figure)
    return figure


def _reviewed(results: Results, name: str, group: int) -> tuple[pd.DataFrame, str]:
    """A table of the review and the label of its shares. The groups of bycatch count from 1."""
    species = results.settings["species"]
    if not group:
        return results[f"split_review/{name}"], f"Share of {species.target} prawns"
    own, (first, _) = list(species.bycatch.items())[group - 1]
    table = results[f"split_review/bycatch_{name}"]
    return table[table["group"] == own], f"Share of {first.replace('_', ' ')} prawns"


def split_maps(results: Results, group: int = 0) -> Figure:
    (maps, label), size = _reviewed(results, "maps", group), results.settings["ingest.cell_degrees"]
    east, north = (
        ((maps[a] - maps[a].min()) / size).round().astype(int) for a in ("longitude", "latitude")
    )
    low, high = (
        maps[["longitude", "latitude"]].agg(["min", "max"]).to_numpy()
        + np.array([[-size], [size]]) / 2
    )
    extent = (low[0], high[0], low[1], high[1])
    count, shape = maps["date"].nunique(), np.clip((north.max() + 1) / (east.max() + 1), 0.3, 1.2)
    figure, grid = panels(count, 2, 0.45 + 2.6 * shape, sharex=True, sharey=True)
    for axes, (date, cells) in zip(grid, maps.groupby("date"), strict=True):
        shares = np.full((north.max() + 1, east.max() + 1), np.nan)
        shares[north[cells.index], east[cells.index]] = cells["proportion"]
        image = axes.imshow(
            shares,
            "cividis",
            Normalize(0, 1),
            origin="lower",
            extent=extent,
            interpolation="nearest",
        )
        if len(beyond := cells[cells["extrapolated"]]):
            axes.plot(
                beyond["longitude"],
                beyond["latitude"],
                "x",
                color="#D55E00",
                ms=2,
                mew=0.5,
                label="Beyond the samples",
            )
        axes.set_title(f"{date.day} {date:%B}")
        axes.grid(False)
    figure.supxlabel("Longitude (°)", size="medium")
    figure.supylabel("Latitude (°)", size="medium")
    figure.colorbar(image, ax=grid, label=label, shrink=0.6, format=FuncFormatter(percent_tick))
    legend(figure)
    return figure


def split_trend(results: Results, group: int = 0) -> Figure:
    table, label = _reviewed(results, "trend", group)
    trends = table.groupby(["samples", "model"], sort=False)
    figure, grid = panels(trends.ngroups, 2, 1.9, sharex=True, sharey=True)
    for axes, ((samples, model), trend) in zip(grid, trends, strict=True):
        trend = trend.set_index(
            pd.Index(trend["date"].dt.year + trend["date"].dt.day_of_year / 366)
        )
        band(axes, trend, f"{results.settings['split_review'].interval_level:.0%} interval")
        axes.plot(trend["value"], **line(0), label="Trend")
        sampled = trend.index[trend["sampled"]]
        axes.plot(sampled, 0 * sampled + 0.02, "|", color=GREY, label="Quarters sampled")
        axes.set_title(f"{spelt(model)}, {samples.replace('_', '-')} samples")
        by_year(axes, "")
        axes.set_ylim(0, 1)
        axes.yaxis.set_major_formatter(percent_tick)
    figure.supylabel(label, size="medium")
    legend(figure)
    return figure


FIGURES = (split_maps, split_trend, bycatch_catches)
