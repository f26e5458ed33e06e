"""Figures of the checks of the fit."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import (
    BLUE,
    GREY,
    ORANGE,
    RED,
    band,
    by_year,
    canvas,
    colours,
    legend,
    line,
    panels,
)
from prawnstock.exhibits.text import QUANTITIES, UNFISHED_LEVELS, spelt


def _withheld(results: Results, rows: pd.DataFrame) -> pd.Series:
    """Which rows of `year` and `series` are of an observation that holds withheld fishing."""
    cells = {(year, "Annual") for year in results.partial_years(drawn=True)}
    for cell in results.withheld_periods().query("cpue_used").itertuples():
        if results.settings["delay_difference"]:  # its series are quarters at the finest
            count = results.settings["calendar"].periods_per_year
            cells.add((cell.year, f"Q{(cell.period - 1) * min(4, count) // count + 1}"))
        else:
            cells.add((cell.year, results.label(cell.period)))
    keys = zip(rows["year"], rows["series"], strict=True)
    return pd.Series([key in cells for key in keys], rows.index, bool)


def residual_runs(results: Results) -> Figure:
    runs = results["diagnostics/runs"].set_index("series")
    by_series = results["diagnostics/residuals"].groupby("series")
    figure, grid = panels(by_series.ngroups, 3, 1.35, sharex=True)
    for axes, (series, rows) in zip(grid, by_series, strict=True):
        rows = rows[~_withheld(results, rows)]  # with the model's line, each gives its observation
        axes.bar(rows["year"], rows["residual"], color=np.where(rows["residual"] > 0, BLUE, ORANGE))
        gap = "\n" if len(series) > 12 else " "
        axes.set_title(f"{series}:{gap}p = {runs.loc[series, 'p_value']:.2f}")
        by_year(axes, "", from_zero=False)
        axes.locator_params(axis="x", nbins=4)
    figure.supylabel("Log residual", size="medium")
    return figure


def likelihood_profiles(results: Results) -> Figure:
    profiles = results["diagnostics/profiles"].groupby("parameter", sort=False)
    figure, grid = panels(profiles.ngroups, 3, 2.2, sharey=True)
    parts = sorted(set(results["diagnostics/profiles"]["component"]) - {"total"})
    for axes, (name, rows) in zip(grid, profiles, strict=True):
        curves = rows.pivot(index="value", columns="component", values="change")
        axes.plot(curves["total"], "-o", color="black", ms=2.5, label="Total")
        for i, part in enumerate(parts):
            if part in curves:
                axes.plot(curves[part], **line(i), lw=1.1, label=spelt(part))
        axes.axvline(rows.loc[rows["base"], "value"].iloc[0], color=GREY, lw=0.8, label="Base fit")
        if curves.index.max() > 8 * curves.index.min() > 0:
            axes.set_xscale("log")
            axes.set_xticks(
                [
                    float(f"{tick:.1g}")
                    for tick in np.geomspace(curves.index[0], curves.index[-1], 3)
                ]
            )
            axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
            axes.xaxis.set_minor_formatter(NullFormatter())
        else:
            axes.locator_params(axis="x", nbins=4)
        axes.set_xlabel(QUANTITIES.get(name, spelt(name)), size="small")
    low, high = grid[0].get_ylim()
    grid[0].set(ylim=(max(low, -12), min(high, 15)), ylabel="Change in −lnL")
    legend(figure)
    return figure


def jitter_fits(results: Results) -> Figure:
    figure, (axes,) = canvas(1.7)
    jitters = results["diagnostics/jitters"]
    for converged, marker, colour, label in (
        (True, "o", BLUE, "Converged"),
        (False, "x", RED, "Did not converge"),
    ):
        if len(rows := jitters[jitters["converged"] == converged]):
            axes.plot(
                rows["jitter"],
                rows["change"].clip(upper=20).fillna(20),
                marker,
                color=colour,
                label=label,
            )
    low, high = axes.get_ylim()
    axes.set(
        xlabel="Jitter",
        ylabel="−lnL against base\n(20 at most)",
        ylim=(min(low, -0.5), max(high, 0.5)),
    )
    legend(figure)
    return figure


def retrospective(results: Results) -> Figure:
    figure, (axes,) = canvas(2.6)
    peels, first = results["diagnostics/retrospective"].groupby("peel"), results.year - 20
    if results.scale_known and not results.replayed:
        band(axes, results.by_year("assessment/trajectory").loc[first:], results.interval_label)
    # The fit that was peeled, on the peels' own scale.
    full = results["diagnostics/depletion"].drop_duplicates("year").set_index("year").loc[first:]
    axes.plot(full["level"] * full["ratio"], color="black", label="All the data")
    for (_, rows), colour in zip(peels, colours(peels.ngroups), strict=True):
        rows = rows[rows["year"] >= first]
        axes.plot(
            rows["year"],
            rows["biomass"],
            "-o",
            color=colour,
            lw=1,
            markevery=[-1],
            ms=5,
            label=f"To {rows['year'].max()}",
        )
    by_year(axes, "Biomass (t)" if results.scale_known else "Biomass / K")
    legend(figure)
    return figure


def hindcast(results: Results) -> Figure:
    figure, (axes,) = canvas(2.2)
    rows = results["diagnostics/hindcast"].sort_values(["year", "series"])
    seen = results["diagnostics/residuals"].sort_values("year")
    before = seen[_withheld(results, seen).groupby(seen["series"]).shift(fill_value=False)]
    keys = ["year", "series"]
    follows = rows.set_index(keys).index.isin(before.set_index(keys).index)
    # The ratio of a withheld observation to a shown one gives it, whichever came first.
    rows = rows.assign(
        observed=rows["observed"].mask(_withheld(results, rows)), naive=rows["naive"].mask(follows)
    )
    at = np.arange(len(rows))
    axes.axhline(1, color=GREY, lw=0.8)
    axes.plot(
        at - 0.1,
        rows["predicted"] / rows["observed"],
        "o",
        color=BLUE,
        ms=5,
        label="The model's forecast",
    )
    axes.plot(
        at + 0.1,
        rows["naive"] / rows["observed"],
        "s",
        color=ORANGE,
        ms=5,
        label="The last observation",
    )
    long = rows["series"].str.len().max() > 4
    labels = rows["year"].astype(str) + (" " if long else "\n") + rows["series"]
    axes.set_xticks(at, labels, size="small", rotation=90 * long)
    figure.set_figheight(2.2 + 1.3 * long)
    axes.set(ylabel="Forecast over observed", ylim=(0, None))
    legend(figure)
    return figure


def unfished_levels(results: Results) -> Figure:
    figure, (axes,) = canvas(2.4)
    for i, (against, rows) in enumerate(
        results["diagnostics/depletion"].groupby("against", sort=False)
    ):
        axes.plot(
            rows["year"], rows["ratio"], **line(i), label=UNFISHED_LEVELS.get(against, against)
        )
    by_year(axes, "Biomass over that level")
    legend(figure)
    return figure


FIGURES = (
    residual_runs,
    likelihood_profiles,
    jitter_fits,
    retrospective,
    hindcast,
    unfished_levels,
)
