"""Figures of the data. Catch and effort come only from the `disclosure/` artifacts."""

import calendar

import numpy as np
from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, by_year, canvas, colours, legend


def _recent(results: Results) -> range:
    first = results.year - results.settings["report"].recent_years + 1
    return range(max(first, results.settings["calendar"].first_year), results.year + 1)


def catch_and_effort(results: Results) -> Figure:
    figure, panels = canvas(3.9, rows=2, sharex=True)
    periods = results["disclosure/periods"]
    periods = periods[periods["year"].isin(_recent(results))]
    count = periods["period"].nunique()
    for axes, column, label in zip(
        panels, ("catch_t", "boat_days"), ("Catch (t)", "Effort (boat days)"), strict=True
    ):
        for (period, rows), colour in zip(periods.groupby("period"), colours(count), strict=True):
            x = rows["year"] + (period - (count + 1) / 2) * 0.8 / count
            axes.bar(
                x, rows[column].fillna(0), 0.8 / count, color=colour, label=results.label(period)
            )
            hidden = x[
                rows[column].isna() & rows["year"].isin(periods["year"][periods["withheld"]])
            ]
            if len(hidden):
                axes.plot(
                    hidden,
                    0 * hidden,
                    "x",
                    color="black",
                    clip_on=False,
                    zorder=3,
                    label="Not shown",
                )
        by_year(axes, label)
        axes.set_xticks(_recent(results)[:: 1 + len(_recent(results)) // 16])
    legend(figure)
    return figure


def recent_cpue(results: Results) -> Figure:
    figure, (axes,) = canvas(2.4)
    settings, years = results.settings["report"], _recent(results)
    annual, periods = results.by_year("disclosure/annual"), results["disclosure/periods"]
    if results.has("disclosure/monthly"):
        monthly = results["disclosure/monthly"]
        months = sorted(settings.cpue_months, key=results.fishing_year.place)
        for i, (month, colour) in enumerate(zip(months, colours(len(months)), strict=True)):
            rates = monthly[monthly["month"] == month].set_index("year")["nominal"].reindex(years)
            x = np.array(years) + (i - (len(months) - 1) / 2) * 0.8 / len(months)
            axes.bar(
                x,
                rates.fillna(0),
                0.8 / len(months),
                color=colour,
                label=calendar.month_abbr[month],
            )
    else:
        axes.bar(
            years, annual["nominal"].reindex(years).fillna(0), 0.6, color=BLUE, label="Whole year"
        )

    rates, which = annual["nominal"], "Average"
    if settings.cpue_average_period:
        period = periods[periods["period"] == settings.cpue_average_period].set_index("year")
        rates = period["catch_t"] / period["boat_days"].where(period["boat_days"] > 0)
        which = f"{results.label(settings.cpue_average_period)} average"
    rates = rates.loc[settings.cpue_average_from : results.year - 1].dropna()
    if len(rates):
        axes.axhline(
            rates.mean(),
            color="black",
            ls="--",
            lw=1,
            label=f"{which}, {rates.index[0]}-{rates.index[-1]}",
        )
    by_year(axes, "Nominal CPUE (t a boat day)")
    axes.set_xticks(years[:: 1 + len(years) // 16])
    legend(figure)
    return figure


FIGURES = (catch_and_effort, recent_cpue)
