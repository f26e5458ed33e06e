"""Figures of the fit, the stock's status and the control rule."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from prawnstock.reporting.bridge_names import step_labels
from prawnstock.reporting.figures.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    SKY,
    band,
    by_year,
    canvas,
    legend,
    panels,
)
from prawnstock.reporting.results import Results

_LEVELS = {
    "b_mey": ("Target (BMEY)", GREEN, "--"),
    "b_msy": ("BMSY", ORANGE, "-."),
    "b_lim": ("Limit (BLIM)", RED, ":"),
}


def _reference_levels(axes: Axes, results: Results, *quantities: str) -> None:
    """In tonnes, or else as shares of BMSY."""
    rule = results.settings["advice"]
    shares = {"b_mey": rule.mey_over_msy, "b_msy": 1.0, "b_lim": rule.limit_over_msy}
    for quantity in quantities or _LEVELS:
        label, colour, style = _LEVELS[quantity]
        level = results.headline(quantity)["value"] if results.scale_known else shares[quantity]
        axes.axhline(level, color=colour, ls=style, label=label)


def _spawners(results: Results) -> tuple[pd.DataFrame, str]:
    """The series on the scale of `_reference_levels`, and that scale's name."""
    if results.scale_known:
        return results.series("spawning_biomass_t"), "Spawning biomass (t)"
    return results.series("b_over_bmsy"), "Spawning biomass / BMSY"


def _last_year(results: Results, intervals: str) -> str:
    return str(results.year) + f", with {intervals}" * (not results.replayed)


def cpue_fit(results: Results) -> Figure:
    observed, periods = results["assessment/observations"], results["disclosure/periods"]
    if observed["period"].isna().all():
        figure, (axes,) = canvas(2.4)
        annual = results.by_year("disclosure/annual")
        observed = observed.set_index("year")
        axes.plot(observed["predicted"], color=BLUE, label="Model")
        # The disclosed rate, which differs from the fitted one only by what is withheld.
        axes.plot(
            annual["standardised"].reindex(observed.index), "o", color="black", label="Observed"
        )
        by_year(axes, "Standardised CPUE (t a boat day)")
    else:
        shown = observed.merge(periods.loc[~periods["withheld"], ["year", "period"]])
        fitted = sorted(set(observed["period"]))
        figure, grid = panels(len(fitted), 2, 1.7, sharex=True, sharey=True)
        predicted = results.fitted("predicted_cpue")
        for axes, period in zip(grid, fitted, strict=True):
            model = predicted.loc[predicted["period"] == period, "value"]
            points = shown[shown["period"] == period]
            axes.plot(model.where(model > 0), color=BLUE, label="Model")
            axes.plot(points["year"], points["observed"], "o", color="black", label="Observed")
            axes.set_title(results.label(period))
            by_year(axes, "", from_zero=False)
        grid[0].set_ylim(bottom=0)
        figure.supylabel("Standardised CPUE (t a boat day)", fontsize="medium")
    legend(figure)
    return figure


def availability(results: Results) -> Figure:
    series = results.fitted("availability")
    first = series.index.min()
    starts = sorted(
        {
            max(b.from_year, first)
            for b in results.settings["assessment"].availability
            if b.from_year <= results.year
        }
    )
    figure, panels = canvas(1.9, columns=len(starts), sharey=True)
    for axes, start, end in zip(panels, starts, [*starts[1:], None], strict=True):
        block = series.loc[[start]]
        labels = [results.label(period) for period in block["period"]]
        axes.bar(labels, block["value"], color=SKY)
        axes.vlines(labels, block["lower"], block["upper"], color="black", lw=1)
        axes.set_title(f"{start}-{end - 1}" if end else f"From {start}")
    panels[0].set_ylabel("Relative availability")
    return figure


def recruitment(results: Results) -> Figure:
    figure, (axes,) = canvas(2.4)
    series = results.fitted("recruitment_deviation")
    axes.bar(series.index, series["value"], color=SKY, label="Deviation")
    if not results.replayed:
        limits = series["lower"], series["upper"]
        axes.vlines(series.index, *limits, color=GREY, lw=0.8, label=results.interval_label)
    axes.axhline(0, color="black", lw=0.8)
    by_year(axes, "Recruitment deviation (log)", from_zero=False)
    legend(figure)
    return figure


def spawning_biomass(results: Results) -> Figure:
    figure, (axes,) = canvas(2.2)
    series, scale = _spawners(results)
    series = series["value"].loc[: results.year]
    axes.plot(series, "-o", color=BLUE, markevery=[-1], label="Spawning biomass")
    _reference_levels(axes, results)
    by_year(axes, scale)
    legend(figure)
    return figure


def projection(results: Results) -> Figure:
    figure, (axes,) = canvas()
    (series, scale), year = _spawners(results), results.year
    band(axes, series.loc[: year + 1], results.interval_label)
    axes.plot(series["value"].loc[:year], color=BLUE, label="Spawning biomass")
    if year + 1 in series.index:
        ahead, label = series["value"].loc[year : year + 1], f"Projected to {year + 1}"
        axes.plot(ahead, ":o", color=BLUE, mfc="white", markevery=[1], label=label)
    _reference_levels(axes, results, "b_mey", "b_lim")
    by_year(axes, scale)
    legend(figure)
    return figure


def available_biomass(results: Results) -> Figure:
    figure, (tonnes, rates) = canvas(3.7, rows=2, sharex=True, height_ratios=[3, 2])
    annual = results.by_year("disclosure/annual")
    tonnes.plot(
        results.fitted("mean_available_biomass_t")["value"], color=BLUE, label="Available biomass"
    )
    tonnes.bar(annual.index, annual["catch_t"].fillna(0), color=ORANGE, label="Catch")
    rates.plot(annual["nominal"], "--", color=GREY, lw=1, label="Nominal CPUE")
    rates.plot(annual["standardised"], "-o", color="black", lw=1, label="Standardised CPUE")
    by_year(tonnes, "Tonnes")
    by_year(rates, "CPUE (t a boat day)")
    legend(figure)
    return figure


def kobe(results: Results) -> Figure:
    figure, (axes,) = canvas(3.8)
    annual = results.by_year("disclosure/annual")
    # F times biomass is the catch, so a year is left out if that would show a withheld catch.
    large = annual.index.isin(results.withheld_periods().query("cpue_used")["year"])
    large |= results.settings["confidentiality"].min_vessels > 1
    hidden = annual["catch_t"].isna() | (annual["catch_partial"] & large)
    x, y = (results.series(q)["value"][~hidden] for q in ("b_over_bmsy", "f_over_f_reference"))
    right, top = max([1.5, *(1.08 * x)]), max([1.5, *(1.08 * y)])
    for xs, low, high, colour in [
        ((0, 1), 1, top, RED),
        ((0, 1), 0, 1, ORANGE),
        ((1, right), 1, top, ORANGE),
        ((1, right), 0, 1, GREEN),
    ]:
        axes.fill_between(xs, low, high, color=colour, alpha=0.3 if colour == RED else 0.15, lw=0)
    axes.axvline(results.settings["advice"].limit_over_msy, color=RED, ls=":", label="Limit (BLIM)")
    axes.plot(x, y, "-o", color=GREY, lw=0.6, ms=2.5, label="Earlier years")
    for year in [year for year in x.index[:-1] if year % 10 == 0 and results.year - year > 1]:
        axes.annotate(str(year), (x[year], y[year]), (3, 3), textcoords="offset points", fontsize=7)
    if results.year in x:
        b, f = (results.series(q).loc[results.year] for q in ("b_over_bmsy", "f_over_f_reference"))
        axes.hlines(f["value"], b["lower"], b["upper"], color=BLUE)
        axes.vlines(b["value"], f["lower"], f["upper"], color=BLUE)
        axes.plot(
            b["value"],
            f["value"],
            "o",
            color=BLUE,
            ms=8,
            label=_last_year(results, f"{results.interval_label}s"),
        )
    axes.set(xlim=(0, right), ylim=(0, top), xlabel="Spawning biomass / BMSY")
    axes.set_ylabel(f"F / mean F of {results.settings['advice'].reference_years}")
    axes.grid(False)
    legend(figure)
    return figure


def control_rule(results: Results) -> Figure:
    figure, (axes,) = canvas(2.3)
    rule, status = results.settings["advice"], results.headline("b_over_bmsy")
    limit, right = rule.limit_over_msy, max(1.5, 1.05 * status[["value", "upper"]].max())
    axes.plot([limit, 1, right], [limit, 1, 1], color="black", label="Rule")
    axes.plot(
        [0, limit],
        np.full(2, rule.breach_multiplier),
        "--",
        color="black",
        label="First breach",
    )
    axes.plot([0, limit], [0, 0], color=RED, lw=3, clip_on=False, label="Second breach")
    axes.axvline(limit, color=RED, ls=":", label="Limit (BLIM)")
    multiplier = results.headline("f_multiplier")["value"]
    axes.hlines(multiplier, status["lower"], status["upper"], color=BLUE, lw=1)
    axes.plot(
        status["value"],
        multiplier,
        "o",
        color=BLUE,
        ms=8,
        clip_on=False,
        zorder=4,
        label=_last_year(results, results.interval_label),
    )
    axes.set(
        xlim=(0, right),
        ylim=(0, 1.1),
        xlabel="Spawning biomass / BMSY",
        ylabel="Share of the target F",
    )
    legend(figure)
    return figure


def replay_and_fit(results: Results) -> Figure:
    figure, (axes,) = canvas(2.6)
    status = results["replay/figures"].query("quantity == 'b_over_bmey'").dropna(subset="year")
    by_basis = dict(list(status.astype({"year": int}).set_index("year").groupby("basis")))
    if "fit" in by_basis:
        band(axes, by_basis["fit"], f"The fit's {results.interval_label}")
    for basis, label, colour, dashes in (
        ("replay", "Replay", "black", "-"),
        ("fit", "Fit", BLUE, "--"),
    ):
        if basis in by_basis:
            axes.plot(by_basis[basis]["value"], dashes, color=colour, label=label)
    if results.has("comparison/figures"):
        points = (
            results["comparison/figures"].query("quantity == 'b_over_bmey'").dropna(subset="year")
        )
        if len(points):
            axes.plot(points["year"], points["published"], "o", color=RED, label="Published")
    axes.axhline(1, color=GREY, lw=0.8)
    by_year(axes, "Spawning biomass / BMEY")
    legend(figure)
    return figure


def bridge_steps(results: Results) -> Figure:
    steps = results["bridge/steps"]
    names = [*(textwrap.fill(label, 36) for label in step_labels(steps)), "Now"]
    figure, panels = canvas(2.2 + 0.6 * max(n.count("\n") for n in names), columns=2, sharey=True)
    labels = {"tae": "TAE (boat days)", "b_over_bmsy": "Spawning biomass / BMSY"}
    for axes, (column, label) in zip(panels, labels.items(), strict=True):
        values, changes = steps[column].ffill(), steps[f"{column}_change"].fillna(0)
        axes.barh([0, len(steps)], values.iloc[[0, -1]], color=GREY, label="Level")
        for moved, colour, meaning in [(changes > 0, BLUE, "Rise"), (changes < 0, ORANGE, "Fall")]:
            if moved.any():
                axes.barh(
                    steps.index[moved],
                    changes[moved],
                    left=(values - changes)[moved],
                    color=colour,
                    label=meaning,
                )
        axes.vlines(values, steps.index - 0.4, steps.index + 1.4, color="black", lw=0.6)
        axes.set(
            xlabel=label,
            yticks=range(len(names)),
            yticklabels=names,
            xlim=(0, 1.05 * values.max() or 1),
        )
        axes.grid(False)
    panels[0].invert_yaxis()
    legend(figure)
    return figure
