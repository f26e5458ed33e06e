"""Figures of the in-season trigger."""

from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, RED, by_year, canvas, legend
from prawnstock.review.in_season.tables import shown_readings


def in_season_rates(results: Results) -> Figure:
    figure, (axes,) = canvas(2.5)
    years, trigger = shown_readings(results), results.settings["in_season_trigger"].kg_per_day
    for outcome, marker, colour, label in (
        ("not_fired", "o", BLUE, "Not under the trigger"),
        ("fired", "v", RED, "Under the trigger"),
    ):
        if len(rate := years.loc[years["outcome"] == outcome, "kg_per_day"]):
            axes.plot(rate, marker, color=colour, ms=5, label=label)
    axes.axhline(trigger, color=RED, ls="--", lw=1, label="Trigger")
    span = results["in_season/years"]["year"]
    axes.set_xlim(span.min() - 1, span.max() + 1)
    axes.set_ylim(top=1.1 * max([trigger, *years["kg_per_day"].dropna()]))
    by_year(axes, "Catch rate (kg a boat day)")
    legend(figure)
    return figure


FIGURES = (in_season_rates,)
