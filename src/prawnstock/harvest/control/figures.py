"""Figures of any stock's status and rule."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import (
    BLUE,
    GREY,
    REFERENCE_LEVELS,
    band,
    by_year,
    canvas,
    kobe_quadrants,
    legend,
)


def status_picture(results: Results) -> Figure:
    """The course of the stock, and beside it the Kobe plot."""
    figure, (course, phases) = canvas(2.3, columns=2, width_ratios=[5, 3])
    status, year = results.series("b_over_bmsy"), results.year
    band(course, status, f"{results.headline('b_over_bmsy')['level']:.0%} interval")
    course.plot(status["value"].loc[:year], "-o", color=BLUE, markevery=[-1], label="The stock")
    if year + 1 in status.index:
        course.plot(status["value"].loc[year:], ":", color=BLUE, label="With the advice held")
    levels = {"b_msy": 1.0}
    if rule := results.settings["advice"]:
        levels |= {"b_lim": rule.limit_over_msy}
        levels |= {"b_mey": rule.mey_over_msy} if rule.reference_years else {}
    for name, level in levels.items():
        label, colour, style = REFERENCE_LEVELS[name]
        course.axhline(level, color=colour, ls=style, lw=1.2, label=label)
    by_year(course, "Biomass / BMSY")
    course.locator_params(axis="x", nbins=6)
    _phases(phases, results)
    legend(figure)
    return figure


def _phases(axes: Axes, results: Results) -> None:
    rates = results.series("f_over_fmsy")
    # F times biomass is the catch, so a year is left out if that would show a withheld catch.
    rates = rates.drop(results.partial_years(drawn=True), errors="ignore")
    status = results.series("b_over_bmsy").reindex(rates.index)
    x, y = status["value"], rates["value"]
    kobe_quadrants(axes, max([1.5, *(1.1 * x)]), max([1.5, *(1.1 * y)]))
    axes.plot(x, y, "-o", color=GREY, lw=0.6, ms=2)
    if len(x):
        axes.annotate(
            str(x.index[0]),
            (x.iloc[0], y.iloc[0]),
            (0, 4),
            textcoords="offset points",
            fontsize=7,
            ha="center",
        )
    if results.year in x:
        b, f = status.loc[results.year], rates.loc[results.year]
        axes.hlines(f["value"], b["lower"], np.nan_to_num(b["upper"], nan=1e3), color=BLUE)
        axes.vlines(b["value"], f["lower"], np.nan_to_num(f["upper"], nan=1e3), color=BLUE)
        axes.plot(b["value"], f["value"], "o", color=BLUE, ms=6)
    axes.set(xlabel="Biomass / BMSY", ylabel="F / FMSY")


FIGURES = (status_picture,)
