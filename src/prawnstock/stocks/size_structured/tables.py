"""The report's tables of the size-structured model."""

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, number, significant, spelt, table

_SHAPES = {
    **{
        f"{name}_{sex}": label.format(f"{sex}s")
        for name, label in [
            ("l_infinity", "L∞ of {} (mm)"),
            ("kappa", "κ of {} (a week)"),
            ("growth_sd", "Spread of the weekly growth of {} (mm)"),
        ]
        for sex in ("female", "male")
    },
    "catch_l50": "Fishery: length of 50% selection (mm)",
    "catch_width": "Fishery: from there to 95% (mm)",
    "recruitment_mode": "Recruitment survey: length most selected (mm)",
    "recruitment_scale": "Recruitment survey: scale of the curve (mm)",
    "spawning_l50": "Spawning survey: length of 50% selection (mm)",
    "spawning_width": "Spawning survey: from there to 95% (mm)",
    "recruitment_added_sd": "Recruitment survey: added log error",
    "spawning_added_sd": "Spawning survey: added log error",
}


def size_parameters(results: Results) -> Markdown:
    fitted, names = results["assessment/parameters"].set_index("name"), results.species
    rows = []
    for shape, label in _SHAPES.items():
        own = (
            fitted.loc[[f"{name}_{shape}" for name in names]]
            .dropna(subset="se")
            .reindex([f"{name}_{shape}" for name in names])
        )
        rows.append(
            [
                label,
                *(
                    cell
                    for p in own.itertuples()
                    for cell in (significant(p.estimate), significant(p.se, 2))
                ),
            ]
        )
    return table(
        ["", *(cell for name in names for cell in (spelt(name), "SE"))],
        rows,
        "lrrrr",
        [10, 2, 2, 2, 2],
    )


def likelihood_parts(results: Results) -> Markdown:
    parts, names = results["assessment/objective"].set_index("component")["value"], results.species
    weights = dict(results.settings["size_structured"].weights) | {"small_penalties": 1}
    rows = [
        [spelt(part), f"{weight:,g}", *(number(parts[f"{name}_{part}"], 1) for name in names)]
        for part, weight in weights.items()
    ]
    return table(["Part", "Weight", *map(spelt, names)], rows, "lrrr")


TABLES = (size_parameters, likelihood_parts)
