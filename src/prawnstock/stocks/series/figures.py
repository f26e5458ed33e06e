"""Figures of the catch, the effort and the indices, for any model."""

import numpy as np
from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, ORANGE, by_year, legend, panels
from prawnstock.exhibits.text import shortened
from prawnstock.numerics.normal import z_of


def annual_fishing(results: Results) -> Figure:
    annual = results.annual
    shown = {"catch_t": "Catch (t)", "boat_days": "Effort (boat days)"}
    shown = {name: label for name, label in shown.items() if annual[name].notna().any()}
    figure, grid = panels(max(len(shown), 1), 2, 1.6, sharex=True)
    for axes, (name, label), colour in zip(grid, shown.items(), (ORANGE, BLUE), strict=False):
        axes.bar(annual.index, annual[name].fillna(0), color=colour)
        by_year(axes, label)
    return figure


def index_fits(results: Results) -> Figure:
    rows, count = results["assessment/indices"], results.settings["calendar"].periods_per_year
    # Only the fishery's own CPUE can tell of withheld fishing.
    given = rows["series"].isin(results["series/abundance"]["series"])
    rows = rows[given | ~rows["year"].isin(results.partial_years(drawn=True))]
    by_series = rows.groupby("series", sort=False)
    figure, grid = panels(max(by_series.ngroups, 1), 2, 1.8, sharex=True)
    for axes, (name, own) in zip(grid, by_series, strict=False):
        times = own["year"] + ((own["period"].astype(float) - 0.5) / count).fillna(0)
        reach = np.exp(z_of(0.9) * own["log_sd"])
        axes.vlines(times, own["observed"] / reach, own["observed"] * reach, color="black", lw=0.4)
        axes.plot(
            times,
            own["observed"],
            "o",
            color="black",
            ms=2.5,
            label="Observed, with 90% of its error",
        )
        axes.plot(times, own["predicted"], color=BLUE, lw=1.2, label="Model")
        axes.set_title(shortened(str(name), 48))
        by_year(axes, "")
    figure.supylabel("Index", size="medium")
    legend(figure)
    return figure


FIGURES = (annual_fishing, index_fits)
