"""A rule's decision in a manager's words, and what to be wary of."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from prawnstock.engine.wording import listed, percent_beside
from prawnstock.harvest import plausibility
from prawnstock.harvest.control.rule import OWN_RULE, Decision, HarvestRule
from prawnstock.harvest.hockey_stick import Branch, Finding, assessed
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.series import Series

_LIMITS = {"tac": ("catch limit", "t"), "tae": ("effort limit", "boat days")}
# Above this multiple of FMSY, more than the draws' own scatter is at work.
_MOST_OF_F_MSY = 1.1
NO_F_MSY = (
    "With the season to come, the lasting catch still rises at the hardest fishing that the model "
    "can describe, so there is no FMSY."
)


def at_the_ceiling(f: float, stock: Stock) -> bool:
    return f > 0.999 * stock.dynamics.highest_f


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
        if (given := getattr(own.last, decision.managed_by)) is None:
            fished = decision.bounds[1] / (1 + (own.max_change or 0))
            before = f"the {fished:,.0f} {unit} fished in {year}"
        else:
            before = f"the last limit, of {given:,.0f} {unit}"
        sentences.append(
            f"The {name} would then be {decision.unheld:,.0f} {unit}, but may "
            f"{'rise' if decision.unheld > decision.limit else 'fall'} by no more than "
            f"{own.max_change:.0%} from {before}."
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
    boundless = 0 if rule.settings.reference_years else np.isinf(stock.points.b_msy).mean()
    if boundless >= min((1 - level) / 2, rule.settings.percentile / 100):
        found.append(
            f"The {boundless:.0%} of draws that have no BMSY count as a status of 0, which lowers "
            "its interval and raises every risk."
        )
    f_advised, f_msy = summary.loc["f_advised", "value"], np.median(stock.points.f_msy)
    if decision.limit > decision.unheld and f_advised > _MOST_OF_F_MSY * f_msy:
        found.append(
            f"The cap on change holds the fishing at {f_advised / f_msy:.1f} times FMSY, which is "
            "overfishing. Consider setting the cap aside this year."
        )
    if at_the_ceiling(f_msy, stock):
        found.append(f"{NO_F_MSY} Do not rely on MSY or on F/FMSY.")
    if at_the_ceiling(f_advised, stock):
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
    for other in stock.others:
        f = other.advance(decision.tae * series.fishing_power, "effort")[1].f
        if (pressure := np.median(f / other.points.f_msy)) > _MOST_OF_F_MSY:
            found.append(f"The TAE would fish {other.species} at {pressure:.2f} times its FMSY.")
    return found


def of_species(stock: Stock) -> str:
    """For a model of several, which one the figures are of."""
    if not stock.others:
        return ""
    others = listed(f"{other.species} is at {other.status:.2f}" for other in stock.others)
    return (
        f" The status and the catch are those of {stock.species}, which limits the effort; "
        f"{others} times its BMSY."
    )
