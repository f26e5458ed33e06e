"""Figures of the sensitivities."""

import numpy as np
from matplotlib.figure import Figure

from prawnstock.engine.schemas.names import BASE_CASE
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, GREY, REFERENCE_LEVELS, by_year, canvas, legend, panels
from prawnstock.exhibits.text import QUANTITIES, number, shortened, spelt
from prawnstock.review.sensitivities.tables import case_levels


def sensitivity_cases(results: Results) -> Figure:
    cases = results["sensitivities/summary"][::-1]
    figure, (left, right) = canvas(0.9 + 0.2 * len(cases), 1, 2, sharey=True)
    at, limit = np.arange(len(cases)), results.limit.quantity
    left.plot(cases["b_over_bmsy"], at, "o", color=BLUE)
    right.hlines(at, cases[f"{limit}_lower"], cases[f"{limit}_upper"], color=BLUE, lw=1)
    right.plot(cases[limit], at, "o", color=BLUE)
    for axes, column in ((left, "b_over_bmsy"), (right, limit)):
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
            label, colour, style = REFERENCE_LEVELS[name]
            if not np.isnan(level):
                axes.axhline(level, color=colour, ls=style, lw=1, label=label)
        scale = "not determined" if np.isnan(case.b_msy_t) else f"{number(case.b_msy_t)} t"
        axes.set_title(f"{shortened(spelt(case.Index), 28)}\nBMSY {scale}", size="medium")
    by_year(grid[0], "")
    grid[0].locator_params(axis="x", nbins=4)
    figure.supylabel(f"{results.biomass_name} / the case's BMSY", size="medium")
    legend(figure)
    return figure


FIGURES = (sensitivity_cases, sensitivity_biomass)
