"""Figures of the closed loop."""

from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import REFERENCE_LEVELS, by_year, canvas, legend, line
from prawnstock.review.loop.tables import rule_name


def loop_courses(results: Results) -> Figure:
    figure, grid = canvas(2.4, columns=2)
    labels = {"b_over_bmsy": "True biomass / BMSY", "catch_t": "Catch (t)"}
    for axes, (column, label) in zip(grid, labels.items(), strict=True):
        for i, (rule, rows) in enumerate(results["loop/years"].groupby("rule", sort=False)):
            low, middle, high = map(rows.groupby("year")[column].quantile, (0.05, 0.5, 0.95))
            axes.fill_between(low.index, low, high, color=line(i)["color"], alpha=0.15, lw=0)
            axes.plot(middle, **line(i), label=rule_name(str(rule)))
        by_year(axes, label)
    label, colour, style = REFERENCE_LEVELS["b_lim"]
    grid[0].axhline(results.settings["advice"].limit_over_msy, color=colour, ls=style, label=label)
    legend(figure)
    return figure


FIGURES = (loop_courses,)
