"""Figures of growth from length frequencies."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, GREEN, ORANGE, RED, legend, panels
from prawnstock.exhibits.text import shortened
from prawnstock.stocks.growth.tables import METHODS, SEXES

_COLOURS, _DASHES = {"elefan": ORANGE, "cohort": BLUE}, {"standard": "--", "seasonal": "-"}
_DAYS_PER_YEAR, _MOST_SAMPLES = 365.2425, 12


def _style(method: str, curve: str) -> dict:
    label = f"{METHODS[method].removesuffix(' model')}, {curve}"
    return {"color": _COLOURS[method], "ls": _DASHES[curve], "label": label}


def _estimates(results: Results) -> pd.Series:
    return results["growth/curves"].set_index(["sex", "method", "curve", "parameter"])["value"]


def growth_cohorts(results: Results) -> Figure:
    """Each sample as a histogram on its side, under the track of each yearly cohort."""
    groups, estimates = results["growth/frequencies"].groupby("sex"), _estimates(results)
    figure, grid = panels(groups.ngroups, 1, 2.4, sharex=True)
    dates = results["growth/frequencies"]["date"].drop_duplicates().sort_values()
    days = date2num(dates)
    room = 0.8 * np.median(np.diff(days)) if len(days) > 1 else 30
    years = range(dates.min().year - results.settings["growth"].max_age_years, dates.max().year + 2)
    for axes, (sex, rows) in zip(grid, groups, strict=True):
        for day, sample in rows.groupby("date"):
            bar, start = room * sample["count"] / sample["count"].max(), date2num(day)
            axes.fill_betweenx(
                sample["length_mm"], start - bar, start, step="mid", color="0.72", lw=0
            )
        lengths = results["growth/lengths"]
        for fit, own in lengths[lengths["sex"] == sex].groupby(["method", "curve"], sort=False):
            since = _DAYS_PER_YEAR * (estimates[sex, *fit, "anchor"] + own["age_years"])
            for year in years:
                new_year = date2num(pd.Timestamp(year, 1, 1))
                axes.plot(new_year + since, own["length_mm"], lw=1, **_style(*fit))
        axes.set(title=SEXES[sex], ylabel="Length (mm)", ylim=(0, 1.05 * rows["length_mm"].max()))
        axes.set_xlim(days[0] - 1.2 * room, days[-1] + 0.4 * room)
        axes.xaxis.set_major_locator(locator := AutoDateLocator())
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=False))
    legend(figure)
    return figure


def growth_surface(results: Results) -> Figure:
    groups, estimates = (
        results["growth/surface"].groupby(["sex", "curve"], sort=False),
        _estimates(results),
    )
    figure, grid = panels(groups.ngroups, 2, 3.2 if groups.ngroups == 1 else 2.3)
    for axes, ((sex, curve), rows) in zip(grid, groups, strict=True):
        rn = rows.pivot(index="k", columns="linf", values="rn")
        mesh = axes.pcolormesh(rn.columns, rn.index, rn, cmap="Greys", shading="nearest")
        figure.colorbar(mesh, ax=axes, label="Score Rn")
        draws = results["growth/draws"].query("sex == @sex and curve == @curve")
        for method, own in draws.groupby("method"):
            label = "Resamples" if method == "elefan" else "Cohort model's draws"
            axes.plot(own["linf"], own["k"], ".", ms=2.5, color=_COLOURS[method], label=label)
        if (sex, "elefan", curve, "k") in estimates.index:
            best = [estimates[sex, "elefan", curve, name] for name in ("linf", "k")]
            axes.plot(*best, "*", ms=11, color=RED, mec="white", mew=0.6, label="Best curve")
        for i, given in enumerate(results["growth/published"].itertuples()):
            if given.sex == sex and curve == "standard":
                marker, label = "sD^v"[i % 4], shortened(given.source)
                axes.plot(given.linf, given.k, marker, ms=5, color=GREEN, mec="white", label=label)
        axes.set(title=f"{SEXES[sex]}, {curve}", xlabel="L∞ (mm)", ylabel="K (a year)")
        _log_scale(axes)
    legend(figure)
    return figure


def _log_scale(axes: Axes) -> None:
    axes.set_yscale("log")
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.grid(visible=False)


def growth_sample_fits(results: Results, number: int) -> Figure:
    """Of the sex with this place among those that the cohort model fitted."""
    sex = results["growth/predicted"]["sex"].unique()[number]
    seen, predicted = (
        results[f"growth/{name}"].query("sex == @sex", local_dict={"sex": sex})
        for name in ("frequencies", "predicted")
    )
    dates = seen["date"].unique()
    dates = dates[np.unique(np.linspace(0, len(dates) - 1, _MOST_SAMPLES).round().astype(int))]
    figure, grid = panels(len(dates), 4, 1.05, sharex=True)
    for axes, day in zip(grid, dates, strict=True):
        sample = seen[seen["date"] == day]
        axes.fill_between(
            sample["length_mm"], sample["count"], step="mid", color="0.72", lw=0, label="Measured"
        )
        for curve, own in predicted[predicted["date"] == day].groupby("curve", sort=False):
            axes.plot(own["length_mm"], own["count"], lw=1, **_style("cohort", curve))
        axes.set(title=f"{day:%d %b %Y}", ylim=(0, None))
    figure.supxlabel("Length (mm)", fontsize="medium")
    figure.supylabel(SEXES[sex], fontsize="medium")
    legend(figure)
    return figure


FIGURES = (growth_cohorts, growth_surface, growth_sample_fits)
