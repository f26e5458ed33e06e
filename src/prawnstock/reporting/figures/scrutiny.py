"""Figures of the checks of the fit, the sensitivities, the risks and the low-data study."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from prawnstock.reporting.figures.stock import _LEVELS
from prawnstock.reporting.figures.style import (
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
    percent_tick,
)
from prawnstock.reporting.results import Results
from prawnstock.reporting.status import case_levels
from prawnstock.reporting.text import QUANTITIES, UNFISHED_LEVELS, number, shortened, spelt
from prawnstock.settings.fishery import BASE_CASE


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


def sensitivity_cases(results: Results) -> Figure:
    cases = results["sensitivities/summary"][::-1]
    figure, (left, right) = canvas(0.9 + 0.2 * len(cases), 1, 2, sharey=True)
    at = np.arange(len(cases))
    left.plot(cases["b_over_bmsy"], at, "o", color=BLUE)
    right.hlines(at, cases["tae_lower"], cases["tae_upper"], color=BLUE, lw=1)
    right.plot(cases["tae"], at, "o", color=BLUE)
    for axes, column in ((left, "b_over_bmsy"), (right, "tae")):
        axes.axvline(cases[column].iloc[-1], color=GREY, lw=0.8)
        axes.set(xlabel=QUANTITIES[column], xlim=(0, 1.05 * axes.get_xlim()[1]))
    left.set_yticks(at, [spelt(c.case) + " (failed)" * bool(c.failure) for c in cases.itertuples()])
    return figure


def sensitivity_biomass(results: Results) -> Figure:
    """As status, which a fit gives even where it leaves the stock's scale undetermined."""
    levels = case_levels(results)
    status = results["sensitivities/biomass"].pivot(
        index="year", columns="case", values="b_over_bmsy"
    )
    height = min(1.45, 8.2 / -(-len(levels) // 3))  # so that many cases still fit on a page
    figure, grid = panels(len(levels), 3, height, sharex=True, sharey=True)
    for axes, case in zip(grid, levels.itertuples(), strict=True):
        if case.Index != BASE_CASE and BASE_CASE in status:
            axes.plot(status[BASE_CASE], color=GREY, lw=0.7, label="Base case")
        axes.plot(status[case.Index], color=BLUE, lw=1.2, label="This case")
        for name, level in (("b_mey", case.b_mey), ("b_msy", 1), ("b_lim", case.b_lim)):
            label, colour, style = _LEVELS[name]
            axes.axhline(level, color=colour, ls=style, lw=1, label=label)
        scale = "not determined" if np.isnan(case.b_msy_t) else f"{number(case.b_msy_t)} t"
        axes.set_title(f"{shortened(spelt(case.Index), 28)}\nBMSY {scale}", size="medium")
    by_year(grid[0], "")
    grid[0].locator_params(axis="x", nbins=4)
    figure.supylabel("Spawning biomass / the case's BMSY", size="medium")
    legend(figure)
    return figure


def effort_risk(results: Results) -> Figure:
    figure, (left, right) = canvas(2.4, 1, 2)
    table = results["risk/decision"].set_index("boat_days")
    band(left, table.rename(columns={"catch_low_t": "lower", "catch_high_t": "upper"}), "5% to 95%")
    left.plot(table["catch_t"], color=BLUE, label="Mean catch")
    left.set(ylabel="Catch (t)", ylim=(0, None))
    right.plot(table["p_below_blim"], **line(3), label=f"In {results.year + 1}")
    right.plot(table["p_below_blim_after"], **line(1), label=f"In {results.year + 2}")
    right.set(ylabel="Chance of being below BLIM", ylim=(0, None))
    right.yaxis.set_major_formatter(percent_tick)
    for axes in (left, right):
        axes.axvline(results.headline("tae")["value"], color=GREY, lw=0.8, label="TAE")
        axes.set_xlabel("Boat days a year")
    legend(figure)
    return figure


def low_data_errors(results: Results) -> Figure:
    figure, (left, right) = canvas(2.5, 1, 2, sharey=True)
    settings, refits = results.settings["low_data"], results["low_data/refits"]
    thinned = refits.query("trial == 'thinned'")
    # Not `low_data/partial`: beside the weekly figures, its ratios would tell of small weeks.
    season = results["low_data/season"]
    season = season[season["year"].isin(refits["year"])]
    cpue = season["catch_so_far_t"] / season["boat_days_so_far"]
    partial = season.assign(
        week=season["last_week"] - season.groupby("year")["first_week"].transform("min") + 1,
        error=cpue / cpue.groupby(season["year"]).transform("last") - 1,
    )
    for axes, rows, x in ((left, partial, "week"), (right, thinned, "size")):
        axes.axhspan(
            -settings.tolerance,
            settings.tolerance,
            color=BLUE,
            alpha=0.12,
            lw=0,
            label="Acceptable",
        )
        for _, year in rows.groupby("year"):
            axes.plot(year[x], year["error"], color=GREY, lw=0.8, label="A year")
        axes.yaxis.set_major_formatter(percent_tick)
    right.axvline(
        results.settings["sufficiency"].min_days_year, color=RED, ls=":", label="Present threshold"
    )
    left.set(title="CPUE so far", xlabel="Week of the season")
    left.locator_params(axis="x", integer=True)
    right.set(title="Status", xlabel="Boat days kept", xlim=(0, None))
    left.set_ylabel("Error against the whole season")
    legend(figure)
    return figure


FIGURES = (
    residual_runs,
    likelihood_profiles,
    jitter_fits,
    retrospective,
    hindcast,
    unfished_levels,
    sensitivity_cases,
    sensitivity_biomass,
    effort_risk,
    low_data_errors,
)
