"""Figures of the production model."""

from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, GREY, SKY, by_year, canvas, legend, panels


def cpue_fit(results: Results) -> Figure:
    observed = results["assessment/observations"]
    if observed["period"].isna().all():
        figure, (axes,) = canvas(2.4)
        annual = results.annual
        observed = observed.set_index("year")
        axes.plot(observed["predicted"], color=BLUE, label="Model")
        # The disclosed rate, which differs from the fitted one only by what is withheld.
        axes.plot(
            annual["standardised"].reindex(observed.index), "o", color="black", label="Observed"
        )
        by_year(axes, "Standardised CPUE (t a boat day)")
    else:
        shown = observed.merge(
            results.withheld_periods()[["year", "period"]], "left", indicator=True
        )
        shown = shown[shown["_merge"] == "left_only"]
        fitted = sorted(set(observed["period"]))
        figure, grid = panels(len(fitted), 2, 1.7, sharex=True, sharey=True)
        predicted = results.fitted("predicted_cpue")
        for axes, period in zip(grid, fitted, strict=True):
            model = predicted.loc[predicted["period"] == period, "value"]
            points = shown[shown["period"] == period]
            axes.plot(model.where(model > 0), color=BLUE, label="Model")
            axes.plot(points["year"], points["observed"], "o", color="black", label="Observed")
            axes.set_title(results.label(period))
            by_year(axes, "", from_zero=False)
        grid[0].set_ylim(bottom=0)
        figure.supylabel("Standardised CPUE (t a boat day)", fontsize="medium")
    legend(figure)
    return figure


def availability(results: Results) -> Figure:
    series = results.fitted("availability")
    first = series.index.min()
    starts = sorted(
        {
            max(b.from_year, first)
            for b in results.settings["assessment"].availability
            if b.from_year <= results.year
        }
    )
    figure, panels = canvas(1.9, columns=len(starts), sharey=True)
    for axes, start, end in zip(panels, starts, [*starts[1:], None], strict=True):
        block = series.loc[[start]]
        labels = [results.label(period) for period in block["period"]]
        axes.bar(labels, block["value"], color=SKY)
        axes.vlines(labels, block["lower"], block["upper"], color="black", lw=1)
        axes.set_title(f"{start}-{end - 1}" if end else f"From {start}")
    panels[0].set_ylabel("Relative availability")
    return figure


def recruitment(results: Results) -> Figure:
    figure, (axes,) = canvas(2.4)
    series = results.fitted("recruitment_deviation")
    axes.bar(series.index, series["value"], color=SKY, label="Deviation")
    if not results.replayed:
        limits = series["lower"], series["upper"]
        axes.vlines(series.index, *limits, color=GREY, lw=0.8, label=results.interval_label)
    axes.axhline(0, color="black", lw=0.8)
    by_year(axes, "Recruitment deviation (log)", from_zero=False)
    legend(figure)
    return figure


FIGURES = (cpue_fit, availability, recruitment)
