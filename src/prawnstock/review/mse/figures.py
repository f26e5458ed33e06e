"""Figures of the strategy evaluation."""

import calendar

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import (
    BLUE,
    GREY,
    RED,
    SKY,
    by_year,
    canvas,
    every_year,
    legend,
    line,
    panels,
    percent_tick,
)
from prawnstock.exhibits.text import METRICS, label_of

_MARKERS = "osD^vP*X"


def _base(results: Results, metric: str) -> pd.DataFrame:
    return results.performance(metric).query("sensitivity == 'base'")


def _names_down_the_side(axes: Axes, names: pd.Series) -> None:
    axes.set_yticks(range(len(names)), map(label_of, names))
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.grid(axis="x")
    axes.grid(False, axis="y")


def operating_biomass(results: Results) -> Figure:
    figure, (axes,) = canvas(2.5)
    b_msy = results["operating_models/fits"].set_index("model")["b_msy"]
    for i, (model, rows) in enumerate(
        results["operating_models/biomass"].groupby("model", sort=False)
    ):
        axes.plot(
            rows["year"], rows["spawning_biomass_t"] / b_msy[model], **line(i), lw=1, label=model
        )
    axes.plot(results.series("b_over_bmsy")["value"], color="black", label="The assessment")
    by_year(axes, "Biomass / BMSY")
    legend(figure)
    return figure


def disclosed_cpue(results: Results) -> pd.DataFrame:
    """`year`, `month` and `observed`: the standardised CPUE that was fitted and may be shown."""
    cells = results["operating_models/cpue"].query("fitted")[["year", "month"]].drop_duplicates()
    if cells["month"].isna().all():
        annual = results.by_year("disclosure/annual")["standardised"]
        return cells.assign(observed=cells["year"].map(annual)).dropna(subset="observed")
    shown = results["disclosure/monthly"]
    if shown.empty and results.period_name == "month":
        periods = results["disclosure/periods"]
        shown = periods.assign(
            month=results.fishing_year.month_at(periods["period"]),
            nominal=periods["catch_t"] / periods["boat_days"],
        )
    cells = cells.merge(shown[["year", "month", "nominal"]].dropna())
    power = cells["year"].map(results.by_year("power/series")["fishing_power"])
    return cells.assign(observed=cells.pop("nominal") / power)


def operating_cpue(results: Results) -> Figure:
    """As Figures A2.1-A2.6 of Blamey et al. (2020), with the models in the same panels."""
    predicted, observed = results["operating_models/cpue"], disclosed_cpue(results)
    months = sorted(set(observed["month"].dropna()), key=results.fishing_year.place)
    models = predicted["model"].unique()
    if months:
        figure, grid = panels(len(months), 2, 1.25, sharex=True)
    else:
        figure, grid = canvas(2.6)
    for axes, month in zip(grid, months or [0], strict=True):
        own, points = (table[table["month"].fillna(0) == month] for table in (predicted, observed))
        if len(own):
            lines = every_year(own.pivot(index="year", columns="model", values="predicted"))
            for i, model in enumerate(models):
                if model in lines:
                    axes.plot(lines[model], **line(i), lw=1, label=model)
        axes.plot(points["year"], points["observed"], "o", color="black", ms=3, label="Observed")
        axes.set_title(calendar.month_name[month])
        by_year(axes, "" if months else "Standardised CPUE (t a boat day)")
    if months:
        figure.supylabel("Standardised CPUE (t a boat day)", size="medium")
    legend(figure)
    return figure


def rule_boxes(results: Results) -> Figure:
    metrics = results["mse/performance"].dropna(subset="median")["metric"].unique()
    shown = [
        metric
        for metric in metrics
        if not metric.startswith("p_") and _base(results, metric)["value"].notna().any()
    ]
    rules = _base(results, "catch_t")["rule"]
    figure, grid = panels(len(shown), 3, 0.5 + 0.16 * len(rules), sharey=True)
    names = {"p05": "whislo", "p25": "q1", "median": "med", "p75": "q3", "p95": "whishi"}
    for axes, metric in zip(grid, shown, strict=True):
        boxes = _base(results, metric)[list(names)].rename(columns=names) / (
            1e6 if metric == "catch_value" else 1
        )
        axes.bxp(
            boxes.to_dict("records"),
            range(len(rules)),
            widths=0.6,
            orientation="horizontal",
            showfliers=False,
            patch_artist=True,
            boxprops={"facecolor": SKY},
            medianprops={"color": "black"},
            manage_ticks=False,
        )
        axes.set_title(METRICS[metric], size="medium")
        axes.set_xlim(left=0)
        _names_down_the_side(axes, rules)
    return figure


def rule_risks(results: Results) -> Figure:
    rules = _base(results, "catch_t")["rule"]
    figure, grid = panels(3, 3, 0.6 + 0.2 * len(rules), sharey=True)
    for axes, metric in zip(grid, ("p_closure", "p_below_blim", "p_above_bmsy"), strict=True):
        rows = _base(results, metric)
        axes.barh(range(len(rules)), rows["value"], 0.65, xerr=2 * rows["se"], color=BLUE)
        axes.set_title(METRICS[metric])
        axes.set_xlabel("Share of years")
        axes.xaxis.set_major_formatter(percent_tick)
        _names_down_the_side(axes, rules)
    grid[1].axvline(
        results.settings["mse"].acceptable_risk, color=RED, ls="--", label="The policy's limit"
    )
    legend(figure)
    return figure


def trade_off(results: Results) -> Figure:
    figure, (axes,) = canvas(3.0)
    catch, risk = _base(results, "catch_t"), _base(results, "p_below_blim")
    for i, (own, chance) in enumerate(zip(catch.itertuples(), risk.itertuples(), strict=True)):
        axes.errorbar(
            own.value,
            chance.value,
            2 * chance.se,
            2 * own.se,
            _MARKERS[i % len(_MARKERS)],
            color=line(i)["color"],
            ms=6,
            lw=0.8,
            label=label_of(own.rule),
        )
    axes.axhline(
        results.settings["mse"].acceptable_risk,
        color=RED,
        ls="--",
        lw=1,
        label="The policy's limit",
    )
    axes.set(xlabel="Mean catch (t a year)", ylabel="Share of years below BLIM", ylim=(0, None))
    axes.yaxis.set_major_formatter(percent_tick)
    legend(figure)
    return figure


def worms(results: Results, which: int) -> Figure:
    """Of biomass (1) or of catch (2)."""
    column, label = [("b_over_bmsy", "Biomass / BMSY"), ("catch_t", "Catch (t)")][which - 1]
    by_rule = results["mse/courses"].groupby("rule", sort=False)
    figure, grid = panels(by_rule.ngroups, 3, 1.3, sharex=True, sharey=True)
    for axes, (rule, rows) in zip(grid, by_rule, strict=True):
        lines = rows.pivot(index="year", columns="line", values=column)
        axes.fill_between(
            lines.index, lines["p05"], lines["p95"], color=BLUE, alpha=0.18, lw=0, label="5% to 95%"
        )
        axes.plot(lines.filter(like="worm").iloc[:, :3], color=GREY, lw=0.6, label="Single futures")
        axes.plot(lines["median"], color=BLUE, label="Median")
        if which == 1:
            axes.axhline(results.settings["advice"].limit_over_msy, color=RED, ls=":", label="BLIM")
        axes.set_title(label_of(rule))
        by_year(axes, "", from_zero=False)
        axes.locator_params(axis="x", nbins=3)
    grid[0].set_ylim(bottom=0)
    figure.supylabel(label, size="medium")
    legend(figure)
    return figure


def rule_sensitivities(results: Results) -> Figure:
    metrics = ("p_below_blim", "p_closure", "p_above_bmsy", "catch_t")
    cases = results.performance("catch_t")["sensitivity"].drop_duplicates()
    figure, grid = panels(4, 4, 0.8 + 0.27 * len(cases), sharey=True)
    for axes, metric in zip(grid, metrics, strict=True):
        by_rule = results.performance(metric).groupby("rule", sort=False)
        for i, (rule, rows) in enumerate(by_rule):
            at = np.arange(len(cases)) + 0.6 * ((i + 0.5) / by_rule.ngroups - 0.5)
            axes.plot(
                rows["value"],
                at,
                _MARKERS[i % len(_MARKERS)],
                color=line(i)["color"],
                ms=3,
                label=label_of(rule),
            )
        axes.set_title(METRICS[metric], size="medium")
        axes.set_xlim(left=0)
        if metric != "catch_t":
            axes.set_xlabel("Share of years")
            axes.xaxis.set_major_formatter(percent_tick)
        _names_down_the_side(axes, cases)
        axes.grid(axis="y")
    grid[0].axvline(
        results.settings["mse"].acceptable_risk,
        color=RED,
        ls="--",
        lw=1,
        label="The policy's limit",
    )
    legend(figure)
    return figure


FIGURES = (
    operating_biomass,
    operating_cpue,
    rule_boxes,
    rule_risks,
    trade_off,
    worms,
    rule_sensitivities,
)
