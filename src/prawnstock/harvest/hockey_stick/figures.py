"""Figures of the stock's status and the control rule."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import (
    BLUE,
    GREY,
    ORANGE,
    RED,
    REFERENCE_LEVELS,
    band,
    by_year,
    canvas,
    kobe_quadrants,
    legend,
)


def _reference_levels(axes: Axes, results: Results, *quantities: str) -> None:
    """In tonnes, or else as shares of BMSY."""
    rule = results.settings["advice"]
    shares = {"b_mey": rule.mey_over_msy, "b_msy": 1.0, "b_lim": rule.limit_over_msy}
    for quantity in quantities or REFERENCE_LEVELS:
        label, colour, style = REFERENCE_LEVELS[quantity]
        level = results.headline(quantity)["value"] if results.scale_known else shares[quantity]
        axes.axhline(level, color=colour, ls=style, label=label)


def _spawners(results: Results) -> tuple[pd.DataFrame, str]:
    """The series on the scale of `_reference_levels`, and that scale's name."""
    if results.scale_known:
        return results.series("spawning_biomass_t"), "Spawning biomass (t)"
    return results.series("b_over_bmsy"), "Spawning biomass / BMSY"


def _last_year(results: Results, intervals: str) -> str:
    return str(results.year) + f", with {intervals}" * (not results.replayed)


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
    kobe_quadrants(axes, right, top)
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
    axes.set_xlabel("Spawning biomass / BMSY")
    axes.set_ylabel(f"F / mean F of {results.settings['advice'].reference_years}")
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
        xlabel=f"{results.biomass_name} / BMSY",
        ylabel="Share of the target F",
    )
    legend(figure)
    return figure


FIGURES = (spawning_biomass, projection, available_biomass, kobe, control_rule)
