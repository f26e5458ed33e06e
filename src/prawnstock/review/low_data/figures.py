"""Figures of catch and CPUE at low effort, from tables that hold only what may be disclosed."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, GREY, RED, canvas, legend, line, panels, percent_tick
from prawnstock.exhibits.text import number, percent


def _relation(results: Results, name: str, height: float, x: str, y: str) -> Figure:
    """A panel for the whole year or for each period, each with its line."""
    points = results["low_data/points"].query("relation == @name")
    lines = results["low_data/lines"].query("relation == @name")
    figure, grid = panels(len(lines), 3, height)
    for axes, fit in zip(grid, lines.itertuples(), strict=True):
        own = points[points["panel"] == fit.panel]
        ends = np.array([own["x"].min(), own["x"].max()])
        axes.plot(own["x"], own["y"], "o", color=BLUE, label="A year")
        axes.plot(ends, fit.intercept + fit.slope * ends, color=GREY, lw=1, label="Fitted line")
        whole = "Whole year: " * (name == "catch_on_effort")
        title = f"{results.label(fit.panel)}: " if fit.panel else whole
        axes.set(title=f"{title}R² = {number(fit.r_squared, 2)}", xlabel=x)
        axes.set(xlim=(0, 1.05 * ends[1]), ylim=(0, 1.08 * own["y"].max()))
    for axes in grid[::3]:
        axes.set_ylabel(y)
    legend(figure)
    return figure


def catch_by_effort(results: Results) -> Figure:
    return _relation(results, "catch_on_effort", 2.0, "Effort (boat days)", "Catch (t)")


def cpue_variation(results: Results) -> Figure:
    return _relation(results, "cv_on_effort", 1.9, "Effort (boat days)", "CV of weekly CPUE")


def cpue_by_season(results: Results) -> Figure:
    return _relation(
        results,
        "season_on_rest",
        2.2,
        "CPUE in the rest of the year (t a boat day)",
        "CPUE in the open season\n(t a boat day)",
    )


def weekly_cpue(results: Results) -> Figure:
    weeks = results["low_data/season"]
    weeks = weeks[weeks["year"] > results.year - results.settings["report"].recent_years]
    figure, grid = panels(weeks["year"].nunique(), 4, 1.15, sharex=True, sharey=True)
    for axes, (year, rows) in zip(grid, weeks.groupby("year"), strict=True):
        middle = (rows["first_week"] + rows["last_week"]) / 2
        alone = rows["first_week"] == rows["last_week"]
        axes.plot(middle, rows["cpue"], color=GREY, lw=0.8)
        axes.plot(middle[alone], rows["cpue"][alone], "o", color=BLUE, label="A week")
        if len(pooled := rows[~alone]):
            spans = pooled[["cpue", "first_week", "last_week"]].to_numpy().T
            axes.hlines(*spans, color=BLUE, lw=2.5, label="Weeks pooled")
        axes.set_title(str(year))
    grid[0].xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    grid[0].yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    grid[0].set_ylim(0, 1.08 * weeks["cpue"].max() or None)
    figure.supxlabel("Week of the year", size="medium")
    figure.supylabel("Nominal CPUE (t a boat day)", size="medium")
    legend(figure)
    return figure


def catch_so_far(results: Results) -> Figure:
    kinds = results["low_data/season"].groupby("only_season")
    levels = results["low_data/catch_levels"]
    threshold = results.settings["sufficiency"].min_days_year
    # As far as the threshold and the levels need, so that the first days can be read.
    reach = 1.5 * pd.Series([threshold, *levels["boat_days"]]).max()
    figure, grid = panels(kinds.ngroups, 2, 2.5, sharex=True, sharey=True)
    for axes, (only, rows) in zip(grid, reversed(list(kinds)), strict=True):
        _seasons_so_far(axes, rows)
        for i, level in enumerate(levels.itertuples(), 1):
            label = f"{percent(level.share)} of the median catch"
            axes.axhline(level.catch_t, **line(i), lw=1.2, label=label)
        axes.axvline(threshold, color=RED, ls=":", label="Present threshold")
        axes.set(
            title="Years fished only in the open season"
            if only
            else "Years also fished outside it",
            xlabel="Boat days so far",
        )
    top = 2 * levels["catch_t"].max()
    grid[0].set(xlim=(0, reach or None), ylim=(0, top or None), ylabel="Catch so far (t)")
    legend(figure)
    return figure


def _seasons_so_far(axes: Axes, weeks: pd.DataFrame) -> None:
    for _, year in weeks.groupby("year"):
        axes.plot([0, *year["boat_days_so_far"]], [0, *year["catch_so_far_t"]], color=GREY, lw=0.5)
    axes.plot(
        weeks["boat_days_so_far"], weeks["catch_so_far_t"], "o", color=BLUE, label="End of a week"
    )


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
    low_data_errors,
    catch_by_effort,
    cpue_variation,
    cpue_by_season,
    weekly_cpue,
    catch_so_far,
)
