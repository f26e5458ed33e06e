"""The advice as tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from prawnstock.harvest.hockey_stick.control_rule import Rule, f_multiplier
from prawnstock.harvest.hockey_stick.strategy import Branch, Finding
from prawnstock.numerics.estimation import Estimate
from prawnstock.numerics.settings import EstimationSettings

_STOCK_UNITS = {
    "b_mey": "t",
    "b_msy": "t",
    "b_lim": "t",
    "b_current": "t",
    "b_over_bmsy": "ratio",
    "b_over_bmey": "ratio",
    "b_over_blim": "ratio",
    "f_reference": "proportion",
}
# These can be zero or near it, where a log scale has no meaning.
FISHING_UNITS = {
    "f_target": "proportion",
    "f_multiplier": "ratio",
    "f_advised": "proportion",
    "tae": "boat days",
    "tae_by_reference_years": "boat days",
    "predicted_catch": "t",
    "f_by_projection": "proportion",
    "tae_by_projection": "boat days",
}
_RECRUITMENT_UNITS = {"projected_recruitment": "ratio", "mean_recruitment": "ratio"}
UNITS = _STOCK_UNITS | FISHING_UNITS | _RECRUITMENT_UNITS
BY_PROJECTION = ("f_by_projection", "tae_by_projection")
ADVISED = ("f_target", "f_advised", "tae", "predicted_catch")
_CUT_BY_RULE = (
    "f_advised",
    "tae",
    "tae_by_reference_years",
    "tae_by_projection",
    "predicted_catch",
)
# What holds whatever the size of the stock, given that the target is the reference years' F.
SCALE_FREE = (
    "b_over_bmsy",
    "b_over_bmey",
    "b_over_blim",
    "f_over_f_reference",
    "f_multiplier",
    "tae",
    "tae_by_reference_years",
)


def decision(year: int, branch: Branch, reason: str, target_from: str | None) -> pd.DataFrame:
    assessed = "closed" if branch.closed else "assessed"
    row = {
        "year": year,
        "status": "not_assessed" if branch == Branch.DATA_INSUFFICIENT else assessed,
        "reason": reason,
        "advice_year": year + 1,
        "branch": branch.value,
        "review": branch == Branch.BREACH_AFTER_CLOSURE,
        "target_from": target_from,
    }
    return pd.DataFrame([row])


def summary(
    estimates: dict[str, Estimate], rule: Rule, breach_closes: bool, settings: EstimationSettings
) -> pd.DataFrame:
    rows: dict[str, list] = {}
    for quantity, unit in UNITS.items():
        estimate = estimates[quantity]
        scale = "natural" if quantity in FISHING_UNITS else settings.interval_scale
        figures = (estimate.value, *estimate.interval(settings.interval_level, scale))
        rows[quantity] = [*(float(np.ravel(figure)[-1]) for figure in figures), unit]
    # The rule has corners and a step, so the multiplier's interval is its range over the status's.
    status = np.array([*rows["b_over_bmsy"][:3], rule.limit_over_msy], dtype=float)
    multipliers = np.asarray(f_multiplier(status.clip(status[1], status[2]), rule, breach_closes))
    rows["f_multiplier"][1:3] = multipliers.min(), multipliers.max()
    # The delta method sees neither a closure nor, where the rule is flat, any of that range.
    multiplier = rows["f_multiplier"][0]
    if multiplier and (status[0] >= 1 or estimates["below_limit"].value or not multipliers.min()):
        for quantity in _CUT_BY_RULE:
            value, lower, upper, _ = rows[quantity]
            reach = value * multipliers / multiplier
            rows[quantity][1:3] = min(lower, reach.min()), max(upper, reach.max())
    table = pd.DataFrame.from_dict(rows, "index", columns=["value", "lower", "upper", "unit"])
    # A state stored by an earlier release has no mean recruitment.
    return table.dropna(subset="value").reset_index(names="quantity")


def series(
    estimates: dict[str, Estimate], years: np.ndarray, settings: EstimationSettings
) -> pd.DataFrame:
    sources = {
        "b_over_bmsy": "b_over_bmsy",
        "b_over_bmey": "b_over_bmey",
        "b_over_blim": "b_over_blim",
        "f_over_f_reference": "f_over_f_reference",
        "spawning_biomass_t": "projected_spawning_t",
        "catch_t": "projected_catch_t",
    }
    frames = []
    for quantity, source in sources.items():
        estimate, projected = estimates[source], source.startswith("projected")
        scale = "natural" if quantity == "catch_t" else settings.interval_scale
        lower, upper = estimate.interval(settings.interval_level, scale)
        frame = {
            "quantity": quantity,
            "year": years[-1] + 1 + np.arange(estimate.value.size) if projected else years,
            "value": estimate.value,
            "lower": lower,
            "upper": upper,
            "projected": projected,
        }
        frames.append(pd.DataFrame(frame))
    return pd.concat(frames, ignore_index=True)


def history(findings: Sequence[Finding]) -> pd.DataFrame:
    rows = [
        (f.year, f.below_limit, f.closed, "recorded" if f.recorded else "current_fit")
        for f in findings
    ]
    return pd.DataFrame(rows, columns=["year", "below_limit", "closed", "source"])
