"""The report's tables of the sensitivities."""

import numpy as np
import pandas as pd

from prawnstock.engine.settings.overrides import overridden
from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, filled_table, number, spelt
from prawnstock.harvest.hockey_stick.settings import AdviceSettings


def sensitivity_fits(results: Results) -> Markdown:
    parameters = (
        results["sensitivities/parameters"]
        .replace({"name": {"k": "k_t"}})
        .pivot(index="case", columns="name", values="estimate")
    )
    cases, rows = results["sensitivities/summary"], []
    sigmas = ["observation_sigma", "recruitment_sigma"]
    parameters = parameters.reindex(
        cases["case"],
        columns=["k_t", "steepness", "hyperstability", "catchability", *sigmas],
    )
    for c, (_, p) in zip(cases.itertuples(), parameters.iterrows(), strict=True):
        aic = number(c.aic, 1)
        rows.append(
            [
                spelt(c.case),
                number(p["k_t"]),
                *(number(p[name], 2) for name in ("steepness", "hyperstability")),
                number(1e4 * p["catchability"], 1),
                *(number(p[name], 2) for name in sigmas),
                number(c.objective, 1),
                number(c.parameters),
                aic if c.comparable or c.failure else f"({aic})",
            ]
        )
    header = ["Case", "K (t)", "h", "Hyp.", "q × 10⁴", "σ", "σR", "−lnL", "Params", "AIC"]
    return filled_table(header, rows, "lrrrrrrrrr", [9, 3, 2, 2, 3, 2, 2, 3, 3, 3])


def sensitivity_advice(results: Results) -> Markdown:
    rows = [
        [
            spelt(c.case),
            c.changes or "–",
            *(
                number(ratio, 2)
                for ratio in (c.b_over_bmsy, c.b_over_bmey, c.b_over_first_year, c.f_multiplier)
            ),
            number(getattr(c, results.limit.quantity)),
        ]
        for c in results["sensitivities/summary"].itertuples()
    ]
    first = results.settings["calendar"].first_year
    header = [
        "Case",
        "Changes",
        "B / BMSY",
        "B / BMEY",
        f"B / B{first}",
        "F / Ftarg",
        results.limit.name,
    ]
    return filled_table(header, rows, "llrrrrr", [8, 13, 3, 3, 3, 3, 2])


def case_levels(results: Results) -> pd.DataFrame:
    """Each fitted case's BMEY and BLIM over its BMSY, that BMSY, and its years below the limit."""
    base, rows = {"advice": (results.settings["advice"] or AdviceSettings()).model_dump()}, {}
    for case, years in results["sensitivities/biomass"].groupby("case", sort=False):
        changes = results.settings["sensitivities"].get(case, {})
        own = {key: value for key, value in changes.items() if key.partition(".")[0] == "advice"}
        rule = AdviceSettings.model_validate(overridden(base, own)["advice"])
        rows[case] = {
            "b_mey": rule.mey_over_msy if rule.reference_years else np.nan,
            "b_lim": rule.limit_over_msy,
            "b_msy_t": (years["spawning_biomass_t"] / years["b_over_bmsy"]).iloc[-1],
            "years_below": (years["b_over_bmsy"] < rule.limit_over_msy).sum(),
        }
    return pd.DataFrame.from_dict(rows, "index")


TABLES = (sensitivity_fits, sensitivity_advice)
GLOBALS = (case_levels,)
