"""Figures of the bio-economic optimum."""

import pandas as pd
from matplotlib.figure import Figure

from prawnstock.engine.schemas.names import qualified_name
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, GREY, RED, band, by_year, canvas, legend, line, panels
from prawnstock.exhibits.text import spelt

_YEARS_AHEAD = 15


def _by_year(results: Results, quantity: str) -> pd.DataFrame:
    rows = results["optimum/figures"].dropna(subset="year").astype({"year": int})
    return rows[rows["quantity"] == quantity].set_index("year")


def stock_status(results: Results) -> Figure:
    settings = results.settings["bio_economics"]
    groups = (
        results.by_year("optimum/stocks")
        .loc[lambda t: t.index <= results.year + _YEARS_AHEAD]
        .groupby("species", sort=False)
    )
    figure, grid = panels(groups.ngroups, 4, 1.6, sharey=True)
    for axes, (name, rows) in zip(grid, groups, strict=True):
        band(axes, _by_year(results, qualified_name("status", name)), results.interval_label)
        axes.plot(rows["over_msy"][~rows["projected"]], color=GREY, lw=0.7, label="Each year")
        axes.plot(rows["status"], color=BLUE, label=f"{settings.status_years}-year mean")
        axes.plot(rows["over_msy"][rows["projected"]], color=BLUE, ls=":", label="Projected")
        axes.axhline(settings.limit_status, color=RED, ls="--", lw=1, label="Limit")
        axes.set_title(spelt(name))
        by_year(axes, "", from_zero=False)
        axes.locator_params(axis="x", nbins=4)
    grid[0].set(ylabel="Stock over that at MSY", ylim=(0, None))
    legend(figure)
    return figure


def optimal_path(results: Results) -> Figure:
    figure, (effort, catch, profit) = canvas(2.3, 1, 3)
    last = results.year + _YEARS_AHEAD
    days = results["optimum/effort"].pivot(index="year", columns="strategy", values="boat_days")
    days = days.reindex(range(results.year + 1, last + 1)).ffill()
    stocks = results.by_year("optimum/stocks").query(f"projected and year <= {last}")
    for i, (name, rows) in enumerate(stocks.groupby("species", sort=False)):
        catch.plot(rows["catch_t"], **line(i), label=spelt(name))
        if name in days:
            effort.plot(days[name], **line(i))
            ends = _by_year(results, qualified_name("boat_days", name)).reindex(days.index).ffill()
            effort.fill_between(
                days.index, ends["lower"], ends["upper"], color=line(i)["color"], alpha=0.15, lw=0
            )
    profits = results.by_year("optimum/profit")["profit"].loc[:last] / 1e6
    profit.bar(profits.index, profits, color=GREY)
    by_year(effort, "Boat days of the strategy")
    by_year(catch, "Catch (t)")
    by_year(profit, "Profit (millions)", from_zero=False)
    for axes in figure.axes:
        axes.locator_params(axis="x", nbins=3)
    legend(figure)
    return figure


def threshold_paths(results: Results) -> Figure:
    figure, (axes,) = canvas(2.9)
    for i, (name, rows) in enumerate(results.scenario_effort().groupby("scenario", sort=False)):
        style = line(i - 1) if i else {"color": "black", "lw": 2.2}
        axes.plot(rows.groupby("year")["boat_days"].sum(), **style, label=spelt(name))
    by_year(axes, "Total effort (boat days)")
    legend(figure)
    return figure


FIGURES = (stock_status, optimal_path, threshold_paths)
