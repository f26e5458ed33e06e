"""Figures of a replay beside a fit."""

from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, GREY, RED, band, by_year, canvas, legend


def replay_and_fit(results: Results) -> Figure:
    figure, (axes,) = canvas(2.6)
    status = results["replay/figures"].query("quantity == 'b_over_bmey'").dropna(subset="year")
    by_basis = dict(list(status.astype({"year": int}).set_index("year").groupby("basis")))
    if "fit" in by_basis:
        band(axes, by_basis["fit"], f"The fit's {results.interval_label}")
    for basis, label, colour, dashes in (
        ("replay", "Replay", "black", "-"),
        ("fit", "Fit", BLUE, "--"),
    ):
        if basis in by_basis:
            axes.plot(by_basis[basis]["value"], dashes, color=colour, label=label)
    if results.has("comparison/figures"):
        points = (
            results["comparison/figures"].query("quantity == 'b_over_bmey'").dropna(subset="year")
        )
        if len(points):
            axes.plot(points["year"], points["published"], "o", color=RED, label="Published")
    axes.axhline(1, color=GREY, lw=0.8)
    by_year(axes, "Spawning biomass / BMEY")
    legend(figure)
    return figure


FIGURES = (replay_and_fit,)
