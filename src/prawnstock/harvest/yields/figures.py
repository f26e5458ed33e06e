"""Figures of the stock-recruit curves, MSY and Emsy."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, GREY, RED, band, by_year, canvas, legend, line, panels
from prawnstock.exhibits.text import CURVES
from prawnstock.stocks.delay_difference import disclosed_periods


def stock_recruit(results: Results) -> Figure:
    figure, (axes,) = canvas(2.7)
    pairs = results["yields/pairs"]
    for i, (curve, rows) in enumerate(results["yields/curves"].groupby("curve")):
        axes.plot(
            rows["spawners_millions"], rows["recruits_millions"], **line(i), label=CURVES[curve]
        )
    for rows, face in ((pairs[: -len(pairs) // 3], "white"), (pairs[-len(pairs) // 3 :], "black")):
        label = f"{rows['year'].min()}-{rows['year'].max()}"
        axes.plot(
            rows["spawners_millions"],
            rows["recruits_millions"],
            "o",
            color="black",
            mfc=face,
            label=label,
        )
    axes.set(
        xlabel="Spawners (millions)",
        ylabel="Next year's recruits (millions)",
        xlim=(0, None),
        ylim=(0, None),
    )
    legend(figure)
    return figure


def biomass_by_curve(results: Results) -> Figure:
    points = (
        results["yields/points"]
        .pivot(index="curve", columns="quantity", values="value")
        .query("b_0 > 0")
    )
    figure, grid = panels(len(points), 2, 1.9, sharey=True)
    biomass = results.by_year("assessment/trajectory")
    for axes, (curve, own) in zip(grid, points.iterrows(), strict=True):
        band(axes, biomass / own["b_0"], results.interval_label)
        axes.plot(biomass["spawning_biomass_t"] / own["b_0"], color=BLUE, label="Biomass")
        axes.axhline(own["b_msy"] / own["b_0"], color=RED, ls="--", label="BMSY")
        axes.set_title(CURVES[curve])
        by_year(axes, "", from_zero=False)
    grid[0].set(ylabel="Share of B0", ylim=(0, None))
    legend(figure)
    return figure


def _ranges(
    rows: pd.DataFrame, names: list[str], label: str, limit: float | None, limit_name: str
) -> Figure:
    figure, (axes,) = canvas(0.9 + 0.25 * len(rows))
    at = np.arange(len(rows))
    # An interval with no upper limit ends in an arrow, past every other figure.
    edge = 1.15 * np.nanmax(
        [*rows[["value", "lower", "upper"]].to_numpy(float).ravel(), limit or 1]
    )
    boundless = (rows["upper"].isna() & rows["lower"].notna()).to_numpy()
    axes.hlines(at, rows["lower"], rows["upper"].fillna(edge), color=BLUE)
    if boundless.any():
        axes.plot([edge] * boundless.sum(), at[boundless], ">", color=BLUE, label="No upper limit")
    axes.plot(rows["value"], at, "o", color=BLUE, ms=5)
    if limit:
        axes.axvline(limit, color=RED, ls="--", label=limit_name)
    axes.set_yticks(at, names)
    axes.set(xlabel=label, xlim=(0, None), ylim=(len(rows) - 0.5, -0.5))
    legend(figure)
    return figure


def msy_by_curve(results: Results) -> Figure:
    rows, triggers = (
        results["yields/points"].query("quantity == 'msy'"),
        results.settings["triggers"],
    )
    return _ranges(
        rows,
        list(rows["curve"].map(CURVES)),
        "MSY (t)",
        triggers and triggers.catch_t,
        "Catch trigger",
    )


def emsy_by_year(results: Results) -> Figure:
    rows, triggers = results.chosen_emsy(), results.settings["triggers"]
    names = [f"{CURVES[row.curve]}, {row.year} days" for row in rows.itertuples()]
    # The trigger counts days as they are fished.
    trigger = triggers and triggers.boat_days
    if trigger and results.has("power/series"):
        trigger *= results["power/series"]["fishing_power"].iloc[-1]
    label = "Effort trigger, at today's fishing power"
    return _ranges(rows, names, "Emsy (standard boat days)", trigger, label)


def emsy_running(results: Results) -> Figure:
    figure, (top, bottom) = canvas(3.3, 2, sharex=True, height_ratios=(2, 1))
    for i, (count, rows) in enumerate(results.running_emsy().groupby("mean_years")):
        label = f"{count}-year mean" if count > 1 else "Annual CPUE"
        top.plot(rows["year"], rows["value"], **line(i), label=label)
        bottom.plot(rows["year"], rows["cpue_kg"], **line(i))
    by_year(top, "Emsy (standard days)")
    by_year(bottom, "CPUE (kg a day)")
    legend(figure)
    return figure


def cpue_after_effort(results: Results) -> Figure:
    figure, (left, right) = canvas(2.4, 1, 2)
    rows, fit = (
        disclosed_periods(results, results["yields/depletion"]),
        results["yields/regression"].iloc[0],
    )
    root = np.linspace(0, np.sqrt(rows["previous_days"].max()), 50)
    logs = fit["intercept"] + fit["slope"] * root
    left.plot(rows["previous_days"], rows["cpue_kg"], "o", root**2, np.exp(logs))
    right.plot(np.sqrt(rows["previous_days"]), np.log(rows["cpue_kg"]), "o", root, logs)
    for axes in (left, right):
        axes.lines[0].set(color=GREY, markersize=2, alpha=0.6)
        axes.lines[1].set(color=BLUE)
    left.set(
        xlabel=f"Boat days in the {results.period_name} before",
        ylabel="CPUE (kg a day)",
        ylim=(0, None),
    )
    right.set(xlabel="√(boat days)", ylabel="ln CPUE (kg a day)")
    return figure


FIGURES = (
    stock_recruit,
    biomass_by_curve,
    msy_by_curve,
    emsy_by_year,
    emsy_running,
    cpue_after_effort,
)
