"""Figures of the strategy of Emsy with triggers (Turnbull 2019)."""

from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, ORANGE, RED, by_year, legend, panels
from prawnstock.exhibits.text import trigger_name


def trigger_history(results: Results) -> Figure:
    by_trigger = results["advice/triggers"].groupby("trigger", sort=False)
    figure, grid = panels(by_trigger.ngroups, 3, 1.7)
    annual, partial = results.annual, results.partial_years(drawn=True)
    for axes, (name, rows) in zip(grid, by_trigger, strict=True):
        rows = rows[rows["year"].isin(annual.index[annual["boat_days"].notna()])]
        hidden = rows["year"].isin(partial)
        for fired, colour, label in ((False, BLUE, "Not triggered"), (True, ORANGE, "Triggered")):
            if len(own := rows[(rows["fired"] == fired) & ~hidden]):
                axes.bar(own["year"], own["amount"], color=colour, label=label)
        for reached, marker, label in ((False, "v", "under"), (True, "^", "reached")):
            if len(own := rows[(rows["reached"] == reached) & hidden]):
                axes.plot(own["year"], own["limit"], f"k{marker}", label=f"Withheld: {label}")
        axes.axhline(rows["limit"].iloc[0], color=RED, ls="--", lw=1, label="Trigger")
        axes.set_title(trigger_name(name))
        by_year(axes, "")
        axes.locator_params(axis="x", nbins=4)
    legend(figure)
    return figure


FIGURES = (trigger_history,)
