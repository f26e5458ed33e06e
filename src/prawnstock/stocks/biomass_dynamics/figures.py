"""Figures of the biomass dynamics model."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import (
    BLUE,
    GREY,
    REFERENCE_LEVELS,
    band,
    by_year,
    canvas,
    legend,
    line,
    panels,
)
from prawnstock.exhibits.text import QUANTITIES, spelt, stock_name


def schaefer_biomass(results: Results) -> Figure:
    groups = results.by_year("schaefer/biomass").groupby(["species", "area"], sort=False)
    figure, grid = panels(groups.ngroups, 4, 1.4 if groups.ngroups > 1 else 2.2, sharex=True)
    level = results.settings["biomass_dynamics"].interval_level
    for axes, (stock, rows) in zip(grid, groups, strict=True):
        band(axes, rows, f"{level:.0%} interval")
        axes.plot(rows["value"], color=BLUE, lw=1, label="Median")
        axes.set_title(stock_name(*stock), size="small")
        by_year(axes, "")
        axes.locator_params(axis="x", nbins=3)
    figure.supylabel("Biomass (t)", size="medium")
    legend(figure)
    return figure


def priors_and_posteriors(results: Results) -> Figure:
    priors = results["schaefer/priors"].groupby(["species", "name"], sort=False)
    figure, grid = panels(priors.ngroups, 2, 1.6)
    draws = results["schaefer/draws"].set_index(["species", "name"]).sort_index()
    for axes, ((species, name), prior) in zip(grid, priors, strict=True):
        axes.fill_between(
            np.exp(prior["log_value"]), prior["density"], color=GREY, alpha=0.3, lw=0, label="Prior"
        )
        own: pd.DataFrame = draws.loc[(species, name)]
        for i, (area, rows) in enumerate(own.groupby("area")):
            density, edges = np.histogram(np.log(rows["value"]), 14, density=True)
            label = "Posterior" if own["area"].nunique() == 1 else f"Posterior, {area}"
            axes.plot(np.exp((edges[1:] + edges[:-1]) / 2), density, **line(i), lw=1, label=label)
        axes.set(
            title=spelt(species),
            xlabel={"k": "K (t)", "r": "r (a year)"}[name],
            ylabel="Density of the log",
            ylim=(0, None),
        )
        axes.set_xlim(own["value"].min() / 4, own["value"].max() * 4)
        _log_scale(axes)
    legend(figure)
    return figure


def surplus_biomass(results: Results) -> Figure:
    figure, (axes,) = canvas(2.2)
    biomass = results.fitted("spawning_biomass_t")
    band(axes, biomass, results.interval_label)
    axes.plot(biomass["value"], color=BLUE, label="Biomass")
    points = results["assessment/parameters"].set_index("name")["estimate"]
    label, colour, style = REFERENCE_LEVELS["b_msy"]
    axes.axhline(points["b_msy"], color=colour, ls=style, label=f"The model's {label}")
    by_year(axes, "Biomass (t)")
    legend(figure)
    return figure


def surplus_priors(results: Results) -> Figure:
    by_name = results["assessment/priors"].groupby("name", sort=False)
    figure, grid = panels(by_name.ngroups, 2 + (by_name.ngroups == 3), 1.5)
    for axes, (name, rows) in zip(grid, by_name, strict=True):
        axes.fill_between(rows["value"], rows["prior"], color=GREY, alpha=0.3, lw=0, label="Prior")
        axes.plot(rows["value"], rows["posterior"], color=BLUE, label="Posterior")
        axes.set(xlabel=QUANTITIES[str(name)], ylim=(0, None), yticks=[])
        _log_scale(axes)
    legend(figure)
    return figure


def _log_scale(axes: Axes) -> None:
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter(lambda value, _: f"{value:,.10g}")
    axes.xaxis.set_minor_formatter(NullFormatter())


FIGURES = (schaefer_biomass, priors_and_posteriors, surplus_biomass, surplus_priors)
