"""Figures of the delay-difference model (Turnbull 2019)."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, ORANGE, by_year, canvas, legend, line, panels
from prawnstock.numerics.units import KG_PER_T


def disclosed_periods(results: Results, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of periods that are not withheld, nor straight after one that is."""
    if not results.has("disclosure/periods"):
        return rows
    periods = results["disclosure/periods"]
    hidden = periods["withheld"] | periods["withheld"].shift(fill_value=False)
    return rows.merge(periods.loc[~hidden, ["year", "period"]])


def _times(results: Results, rows: pd.DataFrame) -> pd.Series:
    return rows["year"] + (rows["period"] - 0.5) / results.settings["calendar"].periods_per_year


def annual_cpue(results: Results) -> Figure:
    figure, (axes,) = canvas(2.3)
    annual = results.by_year("disclosure/annual")
    for i, column in enumerate(("standardised", "nominal")):
        axes.plot(KG_PER_T * annual[column], **line(i), label=column.capitalize())
    by_year(axes, "CPUE (kg a boat day)")
    legend(figure)
    return figure


def period_cpue(results: Results) -> Figure:
    figure, (axes,) = canvas(2.4)
    periods = results["disclosure/periods"]
    nominal = (KG_PER_T * periods["catch_t"] / periods["boat_days"]).where(periods["cpue_used"])
    power = periods["year"].map(results.by_year("power/series")["fishing_power"])
    axes.plot(_times(results, periods), nominal, color=ORANGE, lw=0.8, label="Nominal")
    axes.plot(_times(results, periods), nominal / power, color=BLUE, lw=0.8, label="Standardised")
    by_year(axes, "CPUE (kg a boat day)")
    legend(figure)
    return figure


def delay_fit(results: Results) -> Figure:
    rows = results["assessment/observations"]
    shown, count = disclosed_periods(results, rows), results.settings["calendar"].periods_per_year
    by_effort = results.settings["delay_difference"].driven_by == "effort"
    factor, label = (
        (1, "Catch (t)") if by_effort else (KG_PER_T, "Standardised CPUE (kg a boat day)")
    )
    years = np.arange(rows["year"].min(), rows["year"].max() + 1)
    figure, grid = panels(1 + (years.size > 12), 1, 1.7)
    for axes, own in zip(grid, np.array_split(years, len(grid)), strict=True):
        every = pd.MultiIndex.from_product(
            [own, range(1, count + 1)], names=["year", "period"]
        ).to_frame(index=False)
        seen = every.merge(shown, "left")
        axes.plot(
            _times(results, seen),
            factor * seen["observed"],
            "o",
            color="black",
            ms=1.5,
            label="Observed",
        )
        axes.plot(
            _times(results, seen), factor * seen["predicted"], color=BLUE, lw=0.9, label="Model"
        )
        by_year(axes, "")
    figure.supylabel(label, size="medium")
    legend(figure)
    return figure


FIGURES = (annual_cpue, period_cpue, delay_fit)
