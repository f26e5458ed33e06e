"""Figures of the size-structured model."""

import numpy as np
from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, GREY, band, by_year, legend, line, panels
from prawnstock.exhibits.text import SOURCES, spelt

_MONTHS = "JFMAMJJASOND"
_LONGEST_WEEK_DAYS = 9


def recruits_and_spawners(results: Results) -> Figure:
    figure, grid = panels(4, 2, 1.6, sharex=True)
    derived = results["assessment/derived"].set_index("year")
    wanted = [(what, name) for what in ("recruits", "spawners") for name in results.species]
    for axes, (what, name) in zip(grid, wanted, strict=True):
        rows = derived[derived["quantity"] == f"{name}_{what}_millions"]
        band(axes, rows, results.interval_label)
        axes.plot(rows["value"], color=BLUE, label="Estimate")
        axes.set_title(f"{spelt(name)}: {what}")
        by_year(axes, "Millions")
    legend(figure)
    return figure


def weekly_catch_fit(results: Results) -> Figure:
    """Only weeks that enough vessels must have fished."""
    figure, grid = panels(2, 2, 1.8)
    recent, secret = f"year > {results.year - 10}", results.settings["confidentiality"]
    days = results["tally/weeks"].query(recent).groupby("week")["boat_days"].sum()
    shown = (days >= secret.min_boat_days) & (
        days > 10 * _LONGEST_WEEK_DAYS * (secret.min_vessels - 1)
    )
    by_species = results["sizes/catch"].query(recent).groupby("species", sort=False)
    for axes, (name, rows) in zip(grid, by_species, strict=True):
        means = rows.groupby("week")[["observed_t", "predicted_t"]].mean().where(shown, axis=0)
        axes.plot(means["observed_t"], "o", color="black", ms=2.5, label="Observed")
        axes.plot(means["predicted_t"], color=BLUE, label="Model")
        axes.set(title=spelt(name), xlabel="Week", ylabel="Catch (t)", xlim=(0, 53), ylim=(0, None))
    legend(figure)
    return figure


def survey_fits(results: Results) -> Figure:
    groups = results["sizes/surveys"].groupby(["survey", "species"])
    figure, grid = panels(groups.ngroups, 2, 1.5, sharex=True)
    for axes, ((survey, name), rows) in zip(grid, groups, strict=True):
        reach = rows["observed"].to_numpy() * np.abs(np.expm1(np.outer([-1, 1], rows["log_sd"])))
        axes.errorbar(
            rows["year"],
            rows["observed"],
            reach,
            fmt="o",
            color="black",
            ms=2.5,
            lw=0.7,
            label="Observed, with one standard error",
        )
        axes.plot(rows["year"], rows["predicted"], color=BLUE, label="Model")
        axes.set_title(f"{spelt(name)}: {survey} survey")
        by_year(axes, f"Index of {results.settings['size_structured'].survey_unit}")
    legend(figure)
    return figure


def length_fits(results: Results) -> Figure:
    rows = results["sizes/lengths"]
    groups = rows.groupby(["species", "source"])
    figure, grid = panels(groups.ngroups, rows["source"].nunique(), 1.5, sharex=True, sharey=True)
    for axes, ((name, source), own) in zip(grid, groups, strict=True):
        for i, (sex, shares) in enumerate(own.groupby("sex")):
            means = 100 * shares.groupby("length_mm")[["observed", "predicted"]].mean()
            axes.plot(
                means["observed"], "os"[i], color=line(i)["color"], ms=2, label=f"{spelt(sex)}s"
            )
            axes.plot(means["predicted"], **line(i), lw=1, label=f"Model, {sex}s")
        axes.set_title(f"{spelt(name)}: {SOURCES[source].lower()}")
    figure.supxlabel("Carapace length (mm)", size="medium")
    figure.supylabel("Share of the prawns (%)", size="medium")
    legend(figure)
    return figure


def size_curves(results: Results) -> Figure:
    figure, grid = panels(6, 3, 1.7)
    estimates, weeks = results["assessment/parameters"].set_index("name")["estimate"], np.arange(79)
    smallest = results.settings["size_structured"].smallest_mm + 0.5
    for name, (growth, selectivity, pattern) in zip(
        results.species, (grid[:3], grid[3:]), strict=True
    ):
        for i, sex in enumerate(("female", "male")):
            largest, kappa = (estimates[f"{name}_{what}_{sex}"] for what in ("l_infinity", "kappa"))
            growth.plot(
                weeks,
                largest - (largest - smallest) * np.exp(-kappa * weeks),
                **line(i),
                label=f"{spelt(sex)}s",
            )
        growth.set(
            title=f"{spelt(name)}: growth", xlabel="Weeks since recruiting", ylabel="Length (mm)"
        )
        curves = results["sizes/selectivity"].query("species == @name").groupby("source")
        for source, rows in curves:
            look = line(2 + list(SOURCES).index(source))
            selectivity.plot(rows["length_mm"], rows["value"], **look, label=SOURCES[source])
        selectivity.set(title="Selectivity", xlabel="Length (mm)", ylabel="Share selected")
        pattern.bar(
            range(12),
            [100 * estimates[f"{name}_month_{month}"] for month in results.fishing_year.months],
            color=GREY,
        )
        pattern.set_xticks(range(12), results.fishing_year.in_order(_MONTHS))
        pattern.set(title="Recruitment", xlabel="Month", ylabel="Share (%)")
    legend(figure)
    return figure


def ricker_curves(results: Results) -> Figure:
    figure, grid = panels(2, 2, 2.0)
    for axes, curve in zip(grid, results["sizes/ricker"].itertuples(), strict=True):
        pairs = results["sizes/pairs"][results["sizes/pairs"]["species"] == curve.species]
        spawners = np.linspace(0, 1.3 * pairs["spawners_millions"].max())
        axes.plot(spawners, curve.alpha * spawners * np.exp(-curve.beta * spawners), color=BLUE)
        axes.plot(
            pairs["spawners_millions"], pairs["recruits_millions"], "o", color="black", ms=2.5
        )
        axes.set(
            title=f"{spelt(curve.species)}: σ = {curve.sigma:.2f}, ρ = {curve.rho:.2f}",
            xlabel="Spawners (millions)",
            ylabel="Next year's recruits (millions)",
            xlim=(0, None),
            ylim=(0, None),
        )
    return figure


FIGURES = (
    recruits_and_spawners,
    weekly_catch_fit,
    survey_fits,
    length_fits,
    size_curves,
    ricker_curves,
)
