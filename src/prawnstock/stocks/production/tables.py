"""The report's tables of the production model."""

import pandas as pd

from prawnstock.engine.wording import listed
from prawnstock.exhibits.intervals import with_intervals
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import QUANTITIES, Markdown, significant, span
from prawnstock.stocks.production.schemas import INDEX_Q, INDEX_SD

_TREATMENTS = {"estimated": "Estimated", "closed_form": "Computed", "fixed": "Fixed"}


def parameters(results: Results) -> Markdown:
    biology, settings = results.settings["biology"], results.settings["assessment"]
    fitted = results["assessment/parameters"]
    deviations = fitted["name"].str.startswith("deviation_")
    rows = []
    for p in fitted[~deviations].itertuples():
        name = QUANTITIES.get(p.name) or _name(results, p.name)
        value = "Not determined" if pd.isna(p.estimate) else significant(p.estimate)
        rows.append([name, _TREATMENTS[p.treatment], value, span(p.lower, p.upper)])
    priors = None if results.replayed else settings.recruitment.prior_years
    rows += [
        [
            f"Recruitment deviations{f', with priors for {priors}' if priors else ''}",
            "Fixed" if results.replayed else "Estimated",
            f"{deviations.sum()} years",
            "–",
        ],
        *[[QUANTITIES["recruitment_sigma"], "Fixed", f"{settings.recruitment.sigma:g}", "–"]]
        * ("recruitment_sigma" not in fitted["name"].array),
        ["Natural mortality M (a week)", "Fixed", f"{biology.natural_mortality_per_week:g}", "–"],
        *[["Steepness h", "Fixed", f"{biology.steepness:g}", "–"]]
        * ("steepness" not in fitted["name"].array),
        *[["Stock-recruit shape γ", "Fixed", f"{biology.recruitment_shape:g}", "–"]]
        * (biology.recruitment_shape != 1),
        [
            f"Share spawning, by {results.period_name}",
            "Fixed",
            ", ".join(f"{s:g}" for s in biology.spawning),
            "–",
        ],
    ]
    given = results.settings["replay"].availability if results.replayed else {}
    for block in settings.availability:
        own = [given.get(value, value) for value in block.values]
        values = ", ".join(v if isinstance(v, str) else f"{v:g}" for v in own)
        treatment = "Letters as above" if any(isinstance(v, str) for v in own) else "Fixed"
        rows.append([f"Availability from {block.from_year}", treatment, values, "–"])
    header = ["Parameter", "Treatment", "Value", results.interval_label]
    return with_intervals(results, header, rows, "llrr", [7, 3, 4, 5])


def _name(results: Results, name: str) -> str:
    """Of an index's parameter, or of an availability."""
    for prefix, what in ((INDEX_Q, "Catchability"), (INDEX_SD, "Added error")):
        if name.startswith(prefix):
            return f"{what} of the index {name.removeprefix(prefix)}"
    name = name.removeprefix("availability_")
    blocks = results.settings["assessment"].availability
    periods = sorted(
        {i + 1 for block in blocks for i, value in enumerate(block.values) if value == name}
    )
    return f"Availability {name} ({listed(map(results.label, periods))})"


TABLES = (parameters,)
