"""The report's tables of the bridge."""

from prawnstock.exhibits.bridge_names import step_labels
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import QUANTITIES, Markdown, number, table


def bridge(results: Results) -> Markdown:
    def signed(value: float, decimals: int) -> str:
        return ("+" if round(value, decimals) > 0 else "") + number(value, decimals)

    steps, limit = results["bridge/steps"], results.limit.quantity
    rows = [
        [
            label,
            number(step.b_over_bmsy, 2),
            signed(step.b_over_bmsy_change, 2),
            number(getattr(step, limit)),
            signed(getattr(step, f"{limit}_change"), 0),
        ]
        for label, step in zip(step_labels(steps), steps.itertuples(), strict=True)
    ]
    return table(
        ["Step", "Biomass / BMSY", "Effect", QUANTITIES[limit], "Effect"],
        rows,
        "lrrrr",
        [8, 4, 2, 4, 2],
    )


TABLES = (bridge,)
