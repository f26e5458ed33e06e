"""The report's tables. Catch and effort come only from the `disclosure/` artifacts."""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import Any

import pandas as pd

from prawnstock.reporting.banana_tables import BANANA_TABLES
from prawnstock.reporting.bridge_names import step_labels
from prawnstock.reporting.comparison_tables import COMPARISON_TABLES, comparison
from prawnstock.reporting.delay_tables import DELAY_TABLES
from prawnstock.reporting.environment_tables import ENVIRONMENT_TABLES
from prawnstock.reporting.growth_tables import GROWTH_TABLES
from prawnstock.reporting.mse_tables import MSE_TABLES
from prawnstock.reporting.regional_tables import REGIONAL_TABLES
from prawnstock.reporting.results import Results
from prawnstock.reporting.review_tables import REVIEW_TABLES
from prawnstock.reporting.scrutiny_tables import SCRUTINY_TABLES
from prawnstock.reporting.size_tables import SIZE_TABLES
from prawnstock.reporting.status_tables import recent_years
from prawnstock.reporting.surveys_tables import SURVEYS_TABLES
from prawnstock.reporting.text import PARTIAL_MARK as PARTIAL_MARK  # a released name
from prawnstock.reporting.text import (
    QUANTITIES,
    WITHHELD,
    Markdown,
    difference,
    disclosed,
    interval,
    number,
    percent,
    significant,
    span,
    table,
)
from prawnstock.wording import listed

_TREATMENTS = {"estimated": "Estimated", "closed_form": "Computed", "fixed": "Fixed"}


def _with_intervals(
    results: Results,
    header: list[str],
    rows: Sequence[Sequence[object]],
    align: str,
    widths: Sequence[int] = (),
    at: int = -1,
) -> Markdown:
    """A table whose column `at` has intervals. A replay has none, and so lacks the column."""

    def kept(cells: Sequence[Any]) -> list[Any]:
        return [c for i, c in enumerate(cells) if not (results.replayed and i == at % len(header))]

    return table(kept(header), map(kept, rows), "".join(kept(align)), kept(widths))


def advice(results: Results) -> Markdown:
    last, year = results.by_year("disclosure/annual").loc[results.year], results.year
    rows = []
    for name, column, quantity in [
        ("Effort (boat days)", "boat_days", "tae"),
        ("Catch (t)", "catch_t", "predicted_catch"),
    ]:
        if not results.has_headline(quantity):
            continue
        advised = results.headline(quantity)
        rows.append(
            [
                name,
                disclosed(last, column),
                number(advised["value"]),
                interval(advised),
                difference(advised["value"], last[column]),
            ]
        )
    header = ["", f"{year} observed", f"{year + 1} advised", results.interval_label, "Change"]
    return _with_intervals(results, header, rows, "lrrrr", at=3)


def catches(results: Results) -> Markdown:
    annual = results["disclosure/annual"]
    columns = {"catch_t": "Region"} | (
        {"all_areas_t": "All areas"} if annual["all_areas_t"].notna().any() else {}
    )
    cells = [
        [row["year"], *(disclosed(row, column, 1) for column in columns)]
        for _, row in annual.iterrows()
    ]
    length = -(-len(cells) // 3)
    blocks = [cells[start : start + length] for start in range(0, len(cells), length)]
    rows = [
        [cell for part in parts for cell in part]
        for parts in zip_longest(*blocks, fillvalue=[""] * len(cells[0]))
    ]
    widths = [3, *[4] * len(columns)] * len(blocks)
    return table(["Year", *columns.values()] * len(blocks), rows, "r" * len(widths), widths)


def boat_days(results: Results) -> Markdown:
    def cell(period: pd.Series) -> str:
        if period["withheld"]:
            return WITHHELD
        days = number(period["boat_days"])
        return days if period["cpue_used"] or not period["boat_days"] > 0 else f"({days})"

    periods = results["disclosure/periods"]
    known = periods[periods["boat_days"].notna() | periods["withheld"]]
    recent = known[known["year"] > results.year - max(15, results.settings["report"].recent_years)]
    annual = results.by_year("disclosure/annual")
    rows = [
        [
            year,
            *(cell(period) for _, period in group.iterrows()),
            disclosed(annual.loc[year], "boat_days"),
        ]
        for year, group in recent.groupby("year")
    ]
    labels = [results.label(period) for period in sorted(set(periods["period"]))]
    return table(["Year", *labels, "Total"], rows, "l" + "r" * (len(labels) + 1))


def ledger(results: Results) -> Markdown:
    rows = []
    for entry in results["disclosure/ledger"].itertuples():
        cells = [entry.item, number(entry.rows), number(entry.tonnes, 1, WITHHELD)]
        rows.append(
            cells if entry.kind == "change" else [Markdown(f"**{cell}**") for cell in cells]
        )
    return table(["", "Rows", "Tonnes"], rows, "lrr", [8, 2, 2])


def reconciliation(results: Results) -> Markdown:
    limits = results.settings["reconcile"]
    wanted = {
        "reconcile/landings": {
            "agrees": f"Vessel-years within {percent(limits.tolerance)} of their landings",
            "differs": "Vessel-years further from their landings",
            "not_landed": "Vessel-years logged, with no landings",
            "not_logged": "Vessel-years landed, with no logbook",
        },
        # Days that agree are not counted, and many are rounded: a total reveals the withheld days.
        "reconcile/positions": {
            "differs": f"Days logged over {limits.max_distance_km:g} km from any monitored fix",
            "not_monitored": "Days logged, with no monitored position",
            "not_logged": "Days monitored in the region, with no logbook",
        },
    }

    def count(name: str, outcome: str) -> str:
        found = (results[name]["outcome"] == outcome).sum()
        if name == "reconcile/landings" or outcome == "not_logged" or found < 10:
            return number(found)
        return f"About {number(float(f'{found:.1g}'))}"

    rows = [
        [label, count(name, outcome)]
        for name, labels in wanted.items()
        if results.has(name)
        for outcome, label in labels.items()
    ]
    return table(["", "Count"], rows, "lr", [9, 2])


def gear_effects(results: Results) -> Markdown:
    terms = results["power/coefficients"]
    # A factor's levels are left out, because they may name vessels or people.
    shown = terms[(terms["role"] == "efficiency") & ~terms["term"].str.contains("[", regex=False)]
    rows = [
        [t.part.capitalize(), t.term, number(t.estimate, 3), number(t.se, 3, "Fixed")]
        for t in shown.itertuples()
    ]
    rows = rows or [["–", "Only factors and smooths", "–", "–"]]
    return table(["Part", "Term", "Coefficient", "Standard error"], rows, "llrr")


def parameters(results: Results) -> Markdown:
    biology, settings = results.settings["biology"], results.settings["assessment"]
    fitted = results["assessment/parameters"]
    deviations = fitted["name"].str.startswith("deviation_")
    rows = []
    for p in fitted[~deviations].itertuples():
        name = QUANTITIES.get(p.name) or _availability_name(
            results, p.name.removeprefix("availability_")
        )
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
    return _with_intervals(results, header, rows, "llrr", [7, 3, 4, 5])


def _availability_name(results: Results, name: str) -> str:
    blocks = results.settings["assessment"].availability
    periods = sorted(
        {i + 1 for block in blocks for i, value in enumerate(block.values) if value == name}
    )
    return f"Availability {name} ({listed(map(results.label, periods))})"


def status(results: Results) -> Markdown:
    years = [results.year - 1, results.year]
    annual = results.by_year("disclosure/annual")
    rows = [["Catch (t)", *(disclosed(annual.loc[year], "catch_t", 1) for year in years), "–"]]
    for quantity, decimals in [
        *[("spawning_biomass_t", 0)] * results.scale_known,
        ("b_over_bmsy", 2),
        ("b_over_bmey", 2),
        ("b_over_blim", 2),
    ]:
        series = results.series(quantity)
        values = [number(series.loc[year, "value"], decimals) for year in years]
        rows.append([QUANTITIES[quantity], *values, interval(series.loc[results.year], decimals)])
    for quantity in filter(results.has_headline, ("b_mey", "b_msy", "b_lim")):
        point = results.headline(quantity)
        rows.append([QUANTITIES[quantity], "", number(point["value"]), interval(point)])
    rows.append(["BMEY / BMSY", "", f"{results.settings['advice'].mey_over_msy:.2f}", "–"])
    fitted = results["assessment/parameters"].set_index("name")["estimate"]
    rows.append(
        [
            "Steepness",
            "",
            f"{fitted.get('steepness', results.settings['biology'].steepness):.3g}",
            "–",
        ]
    )
    header = ["", *map(str, years), f"{results.interval_label}, {results.year}"]
    return _with_intervals(results, header, rows, "lrrr", [5, 2, 2, 4])


def calculation(results: Results) -> Markdown:
    advised = ["f_target", "f_multiplier", "f_advised", "tae", "predicted_catch"]
    other = {
        "projection": ["f_reference", "tae_by_reference_years"],
        "reference_years": ["f_by_projection", "tae_by_projection"],
    }[results.settings["advice"].target_from]
    rows = []
    for quantity in filter(results.has_headline, [*advised, *other]):
        figure = results.headline(quantity)
        decimals = 3 if quantity.startswith("f_") else 0
        rows.append(
            [QUANTITIES[quantity], number(figure["value"], decimals), interval(figure, decimals)]
        )
    return _with_intervals(results, ["", "Value", results.interval_label], rows, "lrr", [8, 2, 3])


def _digest(digest: str) -> Markdown:
    return Markdown(f"`{digest[:12]}`")


def input_files(results: Results) -> Markdown:
    files = results["ingest/files"]
    closed = set(files.loc[files["access"] != "public", "file"])
    rows = [
        [
            *(f.file, f.originator or "–", f.period or "–", f.access),
            WITHHELD if f.file in closed else _digest(f.sha256),
        ]
        for f in files.itertuples()
    ]
    return table(
        ["File", "Originator", "Period", "Access", "SHA-256"], rows, "lllll", [13, 7, 3, 4, 4]
    )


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


def artifacts(results: Results) -> Markdown:
    """The digest of a table that rests on confidential data would confirm a guess at them."""
    shown = 4 + (results["ingest/files"]["access"] == "public").all()
    rows = [
        [name, own.schema_version, own.rule, _digest(own.code), _digest(own.digest)][:shown]
        for name, own in results.records.items()
    ]
    header = ["Table", "Version", "Rule", "Code", "Content"][:shown]
    return table(header, rows, "l" * shown, [5, 2, 5, 3, 3][:shown])


TABLES: dict[str, Callable[[Results], Markdown]] = {
    make.__name__: make
    for make in (
        advice,
        catches,
        boat_days,
        ledger,
        reconciliation,
        gear_effects,
        parameters,
        status,
        recent_years,
        calculation,
        comparison,
        bridge,
        input_files,
        artifacts,
        *COMPARISON_TABLES,
        *REVIEW_TABLES,
        *SCRUTINY_TABLES,
        *MSE_TABLES,
        *DELAY_TABLES,
        *SIZE_TABLES,
        *BANANA_TABLES,
        *SURVEYS_TABLES,
        *GROWTH_TABLES,
        *REGIONAL_TABLES,
        *ENVIRONMENT_TABLES,
    )
}
