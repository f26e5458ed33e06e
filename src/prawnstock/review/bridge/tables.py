"""The report's tables of the bridge."""

from prawnstock.exhibits.bridge_names import step_labels
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, number, table


def bridge(results: Results) -> Markdown:
    def signed(value: float, decimals: int) -> str:
        return ("+" if round(value, decimals) > 0 else "") + number(value, decimals)

    steps = results["bridge/steps"]
    rows = [
        [
            label,
            number(step.b_over_bmsy, 2),
            signed(step.b_over_bmsy_change, 2),
            number(step.tae),
            signed(step.tae_change, 0),
        ]
        for label, step in zip(step_labels(steps), steps.itertuples(), strict=True)
    ]
    return table(
        ["Step", "Biomass / BMSY", "Effect", "TAE (boat days)", "Effect"],
        rows,
        "lrrrr",
        [8, 4, 2, 4, 2],
    )


TABLES = (bridge,)
