"""Figures of what drives fishing power, and of the indices set beside it."""

import numpy as np
from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import (
    BLUE,
    GREY,
    ORANGE,
    SKY,
    WIDTH_INCHES,
    band,
    by_year,
    canvas,
    every_year,
    legend,
    line,
    panels,
    percent_tick,
)
from prawnstock.exhibits.text import model_name, shortened, spelt


def power_contributions(results: Results) -> Figure:
    figure, (axes,) = canvas(3.0)
    factors = results["power_review/contributions"]
    total = factors.groupby("year")["factor"].prod()
    axes.plot(every_year(total), color="black", lw=2.2, label="Fishing power")
    for i, (term, rows) in enumerate(factors.groupby("term", sort=False)):
        axes.plot(every_year(rows.set_index("year")["factor"]), **line(i), label=shortened(term))
    by_year(axes, "Factor on the base year's power", from_zero=False)
    legend(figure)
    return figure


def step_plot(results: Results) -> Figure:
    terms = results["power_review/terms"]
    steps = every_year(
        results["power_review/steps"].pivot(index="year", columns="step", values="index")
    )
    figure, grid = panels(len(terms), 2, 1.25, sharex=True, sharey=True)
    for axes, term in zip(grid, terms.itertuples(), strict=True):
        if term.step:
            axes.plot(
                steps[term.step - 1], "--", color=ORANGE, lw=1.1, label="Before the term is added"
            )
        axes.plot(steps[term.step], color=BLUE, label="Year effect")
        axes.set_title("+ " * bool(term.step) + shortened(term.term))
        by_year(axes, "", from_zero=False)
    grid[0].set_ylim(bottom=0)
    figure.supylabel("Index (mean 1)", size="medium")
    legend(figure)
    return figure


def influence_plot(results: Results) -> Figure:
    figure, (axes,) = canvas(2.8)
    names = results["power_review/terms"].set_index("step")["term"]
    axes.axhline(1, color=GREY, lw=0.8)
    for i, (step, rows) in enumerate(results["power_review/influence"].groupby("step")):
        axes.plot(
            every_year(rows.set_index("year")["influence"]), **line(i), label=shortened(names[step])
        )
    by_year(axes, "Influence", from_zero=False)
    legend(figure)
    return figure


def cdi(results: Results, step: int) -> Figure:
    """Coefficients above, their distribution by year below, and the resulting influence beside."""
    levels, shares, influence = (
        results[f"power_review/{name}"].query(f"step == {step}")
        for name in ("levels", "distribution", "influence")
    )
    figure = Figure((WIDTH_INCHES, 3.9), layout="constrained")
    grid = figure.add_gridspec(2, 2, width_ratios=(3, 1), height_ratios=(1, 2.2))
    middle = figure.add_subplot(grid[1, 0])
    top, side = (
        figure.add_subplot(grid[0, 0], sharex=middle),
        figure.add_subplot(grid[1, 1], sharey=middle),
    )
    top.axhline(1, color=GREY, lw=0.8)
    top.vlines(levels["position"], levels["lower"], levels["upper"], color=BLUE)
    top.plot(levels["position"], levels["value"], "o", color=BLUE)
    top.set_ylabel("Effect")
    top.tick_params(labelbottom=False)
    largest = min(200, (1.5 * 170 / max(len(influence), 1)) ** 2)
    middle.scatter(
        shares["position"],
        shares["year"],
        largest * shares["share"] / shares["share"].max(),
        BLUE,
        alpha=0.6,
        lw=0,
    )
    labels = [shortened(label, 12) for label in levels["label"]]
    middle.set_xticks(levels["position"], labels, rotation=45 * (sum(map(len, labels)) > 60))
    middle.set_xlabel(
        shortened(results["power_review/terms"].set_index("step").loc[step, "term"], 60)
    )
    middle.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    series = every_year(influence.set_index("year")["influence"])
    side.axvline(1, color=GREY, lw=0.8)
    side.plot(series, series.index, "-o", color=BLUE, ms=2.5)
    side.set_xlabel("Influence")
    side.locator_params(axis="x", nbins=3)
    side.tick_params(labelleft=False)
    return figure


def power_residuals(results: Results) -> Figure:
    groups = results["power_review/residuals"].groupby("against", sort=False)
    figure, grid = panels(groups.ngroups, 2, 1.9)
    labels = {
        "fitted": ("Fitted log catch (kg)", "Residual"),
        "year": ("", "Residual"),
        "normal": ("Normal quantile", "Residual quantile"),
        "chance": ("Fitted chance of a catch", "Share with a catch"),
    }
    for axes, (against, rows) in zip(grid, groups, strict=True):
        rows = rows.set_index("at")
        if against in ("fitted", "year"):
            axes.axhline(0, color=GREY, lw=0.8)
            axes.vlines(rows.index, rows["lower"], rows["upper"], color=BLUE, lw=1)
        else:
            axes.plot(rows.index, rows.index, color=GREY, lw=0.8)
        axes.plot(rows["value"], "o", color=BLUE, ms=2.5)
        if against == "year":
            by_year(axes, "", from_zero=False)
        axes.set(xlabel=labels[against][0], ylabel=labels[against][1])
    return figure


def other_series(results: Results) -> Figure:
    figure, (axes,) = canvas(2.6)
    axes.plot(
        results.by_year("power/series")["fishing_power"], color="black", lw=2.2, label="In use"
    )
    for i, (name, rows) in enumerate(results["power_review/series"].groupby("series", sort=False)):
        axes.plot(every_year(rows.set_index("year")["value"]), **line(i), label=spelt(name))
    by_year(axes, "Relative fishing power")
    legend(figure)
    return figure


def power_filling(results: Results) -> Figure:
    filling = results["power_review/filling"].groupby("parity")
    figure, grid = panels(filling.ngroups, 2, 2.3, sharey=True)
    for axes, (parity, rows) in zip(grid, filling, strict=True):
        axes.axhline(0, color=GREY, lw=0.8)
        for i, (window, years) in enumerate(rows.groupby("window")):
            label = f"{window}-year slope" if window else "No change"
            axes.plot(years["year"], years["error"], **line(i), lw=1.1, label=label)
        axes.set_title(f"{parity.capitalize()} years filled in")
        by_year(axes, "", from_zero=False)
        axes.yaxis.set_major_formatter(percent_tick)
    grid[0].set_ylabel("Error in fishing power")
    legend(figure)
    return figure


def conventional_indices(results: Results) -> Figure:
    figure, (axes,) = canvas(3.0)
    whole = results["indices/series"][results["indices/series"]["region"].isna()]
    for i, (model, rows) in enumerate(whole.groupby(["family", "form"], sort=False)):
        rows = every_year(rows.set_index("year"))
        if not i:
            nominal = rows["nominal"].mask(rows.index.isin(results.partial_years(drawn=True)))
            axes.plot(nominal, "o", color="black", label="Nominal CPUE")
            band(axes, rows, "")
        axes.plot(rows["value"], **line(i), lw=1.1, label=model_name(*model))
    by_year(axes, "Index (mean 1)")
    legend(figure)
    return figure


def regional_indices(results: Results) -> Figure:
    series = results["indices/series"].dropna(subset="region")
    first = series[np.all(series[["family", "form"]] == series[["family", "form"]].iloc[0], axis=1)]
    regions = first.groupby("region")
    figure, grid = panels(regions.ngroups, 3, 1.6, sharex=True, sharey=True)
    for axes, (region, rows) in zip(grid, regions, strict=True):
        rows = every_year(rows.set_index("year"))
        band(axes, rows, "Interval")
        axes.plot(rows["value"], color=BLUE, label=model_name(*first.iloc[0][["family", "form"]]))
        axes.set_title(shortened(region))
        by_year(axes, "", from_zero=False)
    grid[0].set_ylim(bottom=0)
    figure.supylabel("Index (mean 1)", size="medium")
    legend(figure)
    return figure


def fishing_power(results: Results) -> Figure:
    figure, (axes,) = canvas(2.4)
    series = results.by_year("power/series")
    if series["lower"].notna().any():
        band(axes, series, "Interval")
    axes.plot(series["fishing_power"], "-o", color=BLUE, label="Fishing power")
    if series["search"].nunique() > 1:
        axes.plot(series["search"], "--", color=ORANGE, label="Search power alone")
    if len(carried := series[series["basis"] == "carried"]):
        axes.plot(
            carried["fishing_power"], "o", color=BLUE, mfc="white", label="From a neighbouring year"
        )
    by_year(axes, "Relative fishing power")
    legend(figure)
    return figure


def gear_coverage(results: Results) -> Figure:
    figure, (axes,) = canvas(2.1)
    annual = results.by_year("disclosure/annual")
    days = results.by_year("ingest/gear_coverage")
    days = days[days.index.isin(annual.index[annual["boat_days"] > 0])]
    mixed = (days > 0).sum(axis=1) > 1
    days = days[~(mixed & days.index.isin(results.partial_years(drawn=True)))]
    shares, bottom = days.div(days.sum(axis=1), axis=0), 0.0
    for column, colour in [("recorded", SKY), ("imputed", ORANGE), ("unknown", GREY)]:
        axes.bar(
            shares.index, shares[column], bottom=bottom, color=colour, label=column.capitalize()
        )
        bottom = bottom + shares[column]
    by_year(axes, "Share of boat days")
    axes.set_ylim(0, 1)
    axes.yaxis.set_major_formatter(percent_tick)
    legend(figure)
    return figure


FIGURES = (
    fishing_power,
    gear_coverage,
    power_contributions,
    step_plot,
    influence_plot,
    cdi,
    power_residuals,
    other_series,
    power_filling,
    conventional_indices,
    regional_indices,
)
