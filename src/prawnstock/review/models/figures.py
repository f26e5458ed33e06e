"""Figures of the models side by side."""

from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import GREY, by_year, canvas, legend, line
from prawnstock.exhibits.text import spelt
from prawnstock.stocks.choice import MODELS


def status_by_model(results: Results) -> Figure:
    figure, (axes,) = canvas(2.5)
    for i, (model, rows) in enumerate(results["models/status"].groupby("model", sort=False)):
        style = line(i)
        axes.fill_between(
            rows["year"], rows["lower"], rows["upper"], color=style["color"], alpha=0.15, lw=0
        )
        axes.plot(rows["year"], rows["value"], **style, label=spelt(MODELS[model]))
    axes.axhline(1, color=GREY, lw=0.8, label="BMSY")
    by_year(axes, "Biomass / BMSY")
    legend(figure)
    return figure


FIGURES = (status_by_model,)
