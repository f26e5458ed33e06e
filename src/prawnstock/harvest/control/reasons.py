"""A rule's decision in a manager's words, and what to be wary of."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from prawnstock.engine.wording import percent_beside
from prawnstock.harvest import plausibility
from prawnstock.harvest.control.rule import OWN_RULE, Decision, HarvestRule
from prawnstock.harvest.hockey_stick import Branch, Finding, assessed
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.series import Series

_LIMITS = {"tac": ("catch limit", "t"), "tae": ("effort limit", "boat days")}


def explained(rule: HarvestRule, decision: Decision, past: Sequence[Finding]) -> str:
    own, year, sentences = rule.settings, decision.finding.year, []
    if own.percentile != 50:
        sentences.append(
            f"For caution, the status and the limits are read at percentile {own.percentile:g} of "
            "their uncertainty."
        )
    if decision.branch == OWN_RULE:
        status = percent_beside(decision.status, [own.limit_over_msy, 1.0])
        sentences.append(
            f"The stock in {year} is at {status} of BMSY. The study's own rule allows "
            f"{decision.share:.0%} of the target fishing rate."
        )
    else:
        sentences.append(assessed(Branch(decision.branch), year, decision.status, past, own))
    if decision.limit != decision.unheld:
        name, unit = _LIMITS[decision.managed_by]
        sentences.append(
            f"The {name} would then be {decision.unheld:,.0f} {unit}, but may "
            f"{'rise' if decision.unheld > decision.limit else 'fall'} by no more than "
            f"{own.max_change:.0%} in a year."
        )
    return " ".join(sentences)


def cautions(
    rule: HarvestRule,
    stock: Stock,
    series: Series,
    decision: Decision,
    summary: pd.DataFrame,
    level: float,
) -> list[str]:
    """`summary` is by quantity."""
    found = plausibility.about_status(summary.loc["b_over_bmsy"], level)
    if not (found or rule.settings.reference_years):  # the same cause widens FMSY
        found += plausibility.about_fishing_rate(summary.loc["f_msy"], level)
    if "b_0" in summary.index:
        found += plausibility.about_b_msy(
            summary.loc["b_msy", "value"] / summary.loc["b_0", "value"]
        )
    if summary.loc["f_advised", "value"] > 0.999 * stock.dynamics.highest_f:
        found.append(
            "The advised fishing rate is the highest that the model can describe. Do not use this "
            "advice without review."
        )
    if not (decision.finding.closed or summary.loc["f_target", "value"]):
        found.append(
            "Even with no fishing the stock cannot reach its target in time, so the target fishing "
            "rate is zero. advice.target_from: reference_years needs no projection."
        )
    if decision.tae > np.nansum(series.boat_days, axis=1).max():
        found.append("The TAE is more than the fleet has fished in any year whose effort is known.")
    if not stock.species and decision.tac > series.catch_t.sum(axis=1).max():
        found.append("The advised catch is more than has been taken in any year.")
    if decision.finding.below_limit and decision.branch == OWN_RULE:
        found.append("The stock is below its limit, and the study's own rule does not close it.")
    return found
