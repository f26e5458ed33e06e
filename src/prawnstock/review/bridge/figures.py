"""Figures of the bridge."""

import textwrap

from matplotlib.figure import Figure

from prawnstock.exhibits.bridge_names import step_labels
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, GREY, ORANGE, canvas, legend
from prawnstock.exhibits.text import QUANTITIES


def bridge_steps(results: Results) -> Figure:
    steps = results["bridge/steps"]
    names = [*(textwrap.fill(label, 36) for label in step_labels(steps)), "Now"]
    figure, panels = canvas(2.2 + 0.6 * max(n.count("\n") for n in names), columns=2, sharey=True)
    limit = results.limit.quantity
    labels = {limit: QUANTITIES[limit], "b_over_bmsy": f"{results.biomass_name} / BMSY"}
    for axes, (column, label) in zip(panels, labels.items(), strict=True):
        values, changes = steps[column].ffill().fillna(0), steps[f"{column}_change"].fillna(0)
        axes.barh([0, len(steps)], values.iloc[[0, -1]], color=GREY, label="Level")
        for moved, colour, meaning in [(changes > 0, BLUE, "Rise"), (changes < 0, ORANGE, "Fall")]:
            if moved.any():
                axes.barh(
                    steps.index[moved],
                    changes[moved],
                    left=(values - changes)[moved],
                    color=colour,
                    label=meaning,
                )
        axes.vlines(values, steps.index - 0.4, steps.index + 1.4, color="black", lw=0.6)
        axes.set(
            xlabel=label,
            yticks=range(len(names)),
            yticklabels=names,
            xlim=(0, 1.05 * values.max() or 1),
        )
        axes.grid(False)
    panels[0].invert_yaxis()
    legend(figure)
    return figure


FIGURES = (bridge_steps,)
