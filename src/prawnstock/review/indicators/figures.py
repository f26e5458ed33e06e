"""Figures of the climate, the in-season catch rates and the size grades."""

import calendar

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import (
    BLUE,
    GREY,
    ORANGE,
    RED,
    by_year,
    canvas,
    colours,
    legend,
    panels,
    percent_tick,
)
from prawnstock.numerics.units import KG_PER_T


def environment_card(results: Results) -> Figure:
    figure, (axes,) = canvas(2.7)
    years = results["indicators/environment"].dropna(subset=["soi", "rainfall_mm"])
    threshold, last = results.settings["indicators"].environment.soi_threshold, years.iloc[-1]
    axes.axvspan(-threshold, threshold, color=GREY, alpha=0.1, lw=0, label="Neutral")
    axes.axhline(last["median_mm"], color=GREY, lw=0.8, label="Median rainfall")
    axes.plot(years["soi"], years["rainfall_mm"], "o", color=BLUE, alpha=0.6, label="Earlier years")
    axes.plot(last["soi"], last["rainfall_mm"], "D", color=RED, ms=7, label=str(last["year"]))
    axes.set(
        xlabel="January SOI (El Niño to the left, La Niña to the right)",
        ylabel="Rain in January and February (mm)",
        ylim=(0, None),
    )
    axes.grid(False)
    legend(figure)
    return figure


def _by_month(axes: Axes, places: pd.Series | pd.Index, fishing_year: FishingYear) -> None:
    ticks = range(places.min(), places.max() + 1)
    axes.set_xticks(ticks, [calendar.month_abbr[fishing_year.month_at(at)][0] for at in ticks])


def monthly_trigger(results: Results) -> Figure:
    months, fishing_year = results["indicators/months"], results.fishing_year
    months = months.assign(place=fishing_year.place(months["month"]))
    months = months[months["year"] > months["year"].max() - results.settings["report"].recent_years]
    figure, grid = panels(months["year"].nunique(), 4, 1.05, sharex=True, sharey=True)
    for axes, (year, rows) in zip(grid, months.groupby("year"), strict=True):
        shown = rows[~rows["withheld"]]
        for below, colour, label in ((False, BLUE, "Above"), (True, ORANGE, "Below")):
            if len(own := shown[shown["below"] == below]):
                axes.bar(own["place"], own["kg_per_day"], color=colour, label=label)
        axes.axhline(
            results.settings["indicators"].trigger.kg_per_day,
            color=RED,
            lw=1,
            ls="--",
            label="Trigger",
        )
        axes.set_title(str(year))
        _by_month(axes, months["place"], fishing_year)
    figure.supylabel("Logged catch (kg a boat day)", size="medium")
    legend(figure)
    return figure


def size_grades(results: Results) -> Figure:
    figure, grid = canvas(2.4, 1, 3, width_ratios=(1.3, 1, 1))
    shares, settings = results["indicators/grades"], results.settings["indicators"].grades
    grades = sorted(set(shares["grade"]))
    for axes, by in zip(grid, ("year", "month"), strict=False):
        table = (
            shares[shares["by"] == by]
            .pivot(index="at", columns="grade", values="share")
            .reindex(columns=grades)
            .fillna(0)
        )
        if by == "month":
            table = table.rename(index=results.fishing_year.place)
        bottom = pd.Series(0.0, table.index)
        for grade, colour in zip(grades, colours(len(grades)), strict=True):
            axes.bar(table.index, table[grade], bottom=bottom, color=colour, label=grade)
            bottom += table[grade]
        by_year(axes, "Share of the catch" * (by == "year"))
        axes.set(xlabel=by.capitalize(), ylim=(0, 1))
        axes.yaxis.set_major_formatter(percent_tick)
        if by == "month" and len(table):
            _by_month(axes, table.index, results.fishing_year)
    pairs = results["indicators/early_grade"].query("not withheld")
    if not results.has("indicators/months"):  # the season's catch is then all that was graded
        pairs = pairs[~pairs["year"].isin(results.partial_years(drawn=True))]
    grid[2].plot(pairs["grade_kg"] / KG_PER_T, pairs["season_kg"] / KG_PER_T, "o", color="black")
    grid[2].set(
        xlabel=f"{settings.grade} in {calendar.month_name[settings.month]} (t)",
        ylabel="The season's catch (t)",
        xlim=(0, None),
        ylim=(0, None),
    )
    legend(figure)
    return figure


FIGURES = (environment_card, monthly_trigger, size_grades)
