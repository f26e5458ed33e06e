"""The report's tables of the checks of the fit."""

import numpy as np
import pandas as pd

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import UNFISHED_LEVELS, Markdown, number, percent, table


def acceptance(results: Results) -> Markdown:
    outcomes = {"pass": "Pass", "fail": Markdown("**Fail**"), "not_run": "Not run"}
    rows = [
        [
            c.measures + f" ({c.detail})" * bool(c.detail),
            f"{c.value:.0e}"
            if 0 < abs(c.value) < 1e-3
            else "–"
            if pd.isna(c.value)
            else f"{c.value:.3g}".replace("-", "−"),
            c.passes_if.replace("-", "−"),
            outcomes[c.outcome],
            c.remedy if c.outcome == "fail" else "–",
        ]
        for c in results["diagnostics/checks"].itertuples()
    ]
    failed = (results["diagnostics/checks"]["outcome"] == "fail").any()
    return table(
        ["Check", "Value", "Passes if", "Outcome", "Remedy"],
        rows,
        "lrlll",
        [14, 2, 4, 3, 9 if failed else 3],
    )


def peel_fits(results: Results) -> Markdown:
    unit, decimals = (" (t)", 0) if results.scale_known else (", over K", 2)
    rows = [
        [
            p.last_year,
            number(p.biomass, decimals),
            number(p.full_biomass, decimals),
            p.failure or percent(p.biomass / p.full_biomass - 1),
        ]
        for p in results["diagnostics/peels"].itertuples()
    ]
    return table(["Data to", f"Biomass then{unit}", f"As now estimated{unit}", "Gap"], rows, "lrrr")


def depletion(results: Results) -> Markdown:
    rule, rows = results.settings["advice"], []
    over_mey = (1, 1 / rule.mey_over_msy, rule.limit_over_msy / rule.mey_over_msy)
    for against, years in results["diagnostics/depletion"].groupby("against", sort=False):
        reference = years[rule.reference_years.holds(years["year"])]
        target = np.average(reference["ratio"], weights=reference["level"])
        points = (number(target * share, 2) for share in over_mey)
        rows.append(
            [
                UNFISHED_LEVELS.get(against, against),
                number(years["level"].iloc[-1]) if results.scale_known else "–",
                number(years["ratio"].iloc[-1], 2),
                *points,
            ]
        )
    return table(
        ["Unfished level", "Tonnes", f"B{results.year}", "BMEY", "BMSY", "BLIM"],
        rows,
        "lrrrrr",
        [6, 2, 2, 2, 2, 2],
    )


TABLES = (acceptance, peel_fits, depletion)
