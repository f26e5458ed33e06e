"""Figures of the banana prawn season."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, GREY, ORANGE, RED, by_year, canvas, legend, panels
from prawnstock.exhibits.text import percent
from prawnstock.numerics.units import KG_PER_T
from prawnstock.stocks.depletion.tables import shown_seasons, shown_weeks

_MOST_PANELS = 20


def banana_biomass(results: Results) -> Figure:
    figure, (axes,) = canvas(2.6)
    seasons = shown_seasons(results)
    catch_t = shown_weeks(results).groupby("year")["catch_t"].sum()
    found, level = seasons.dropna(subset="biomass_t"), results.settings["banana"].interval_level
    axes.bar(catch_t.index, catch_t, color=GREY, alpha=0.3, label="Catch")
    axes.plot(found["biomass_t"], "o", color=BLUE, label="Starting biomass")
    axes.vlines(
        found.index, found["lower"], found["upper"], BLUE, label=f"{percent(level)} interval"
    )
    if len(none := seasons.index.difference(found.index)):
        axes.plot(none, [0] * len(none), "x", color=RED, ms=6, clip_on=False, label="No estimate")
    by_year(axes, "Tonnes")
    if len(found):  # one vague year must not flatten the rest
        axes.set_ylim(top=min(axes.get_ylim()[1], 2 * max(found["biomass_t"].max(), catch_t.max())))
    legend(figure)
    return figure


def banana_depletion(results: Results) -> Figure:
    years = list(shown_weeks(results).groupby("year"))[-_MOST_PANELS:]
    triggers = results.by_year("banana/closures")["trigger_kg_per_day"].dropna()
    figure, grid = panels(len(years), 5, 1.3 if len(years) > 5 else 2, sharex=True, sharey=True)
    for axes, (year, weeks) in zip(grid, years, strict=True):
        weeks = weeks.set_index("week")
        fished = weeks["boat_days"] > 0
        rate = (KG_PER_T * weeks["catch_t"] / weeks["boat_days"])[fished]
        axes.plot(rate[weeks["used"]], "o", color=GREY, ms=2.5, label="Logged")
        if len(thin := rate[~weeks["used"]]):
            axes.plot(thin, "o", color=GREY, mfc="none", ms=3, label="Too few days to fit")
        axes.plot(
            weeks["fitted_kg_per_day"].loc[: rate.index.max()] if len(rate) else [],
            color=BLUE,
            lw=1.2,
            label="Model",
        )
        if triggers.get(year):
            axes.axhline(triggers[year], color=RED, ls="--", lw=0.8, label="Trigger")
        axes.set_title(str(year))
    settings = results.settings["banana"]
    grid[0].set(xlim=(settings.first_week - 0.5, settings.last_week + 0.5), ylim=(0, None))
    grid[0].xaxis.set_major_locator(MaxNLocator(4, integer=True))
    grid[0].yaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    figure.supxlabel("Week of the year", fontsize="medium")
    figure.supylabel("Catch rate (kg a boat day)", fontsize="medium")
    legend(figure)
    return figure


def banana_fleet(results: Results) -> Figure:
    figure, (effort, revenue) = canvas(2.6, 1, 2)
    weeks = shown_weeks(results).dropna(subset="fitted_days")
    effort.plot(weeks["fitted_days"], weeks["boat_days"], "o", color=GREY, ms=2.5, alpha=0.6)
    middle = weeks["boat_days"].mean() if len(weeks) else 0
    effort.axline((middle, middle), slope=1, color=BLUE, lw=1)
    effort.set(xlabel="Boat days by the regression", ylabel="Boat days logged in the week")
    seasons = shown_seasons(results, "banana/outlook")
    closed = seasons["closed_from"].notna()
    for rows, marker, colour, label in (
        (seasons[~closed], "o", BLUE, "Full season"),
        (seasons[closed], "s", ORANGE, "Ended by the trigger"),
    ):
        if len(rows):
            revenue.plot(
                rows["biomass_t"], rows["net_revenue"] / 1e6, marker, color=colour, label=label
            )
    revenue.set(xlabel="Starting biomass (t)", ylabel="Net revenue (millions)")
    revenue.xaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    if len(seasons):
        figure.legend(loc="outside upper right", ncols=2)
    return figure


FIGURES = (banana_biomass, banana_depletion, banana_fleet)
