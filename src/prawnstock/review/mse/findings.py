"""The findings of Blamey et al. (2020), 5.3 to 5.5, each set beside an evaluation's results."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from prawnstock.engine.schemas.names import POOLED
from prawnstock.exhibits.text import number, percent
from prawnstock.review.mse.settings import BASE, STANDARD_SENSITIVITIES

_FIVE = [f"HCR{n}" for n in range(1, 6)]
_PUBLISHED_POLICY = 0.1


class Finding(NamedTuple):
    claim: str
    ours: str
    agrees: bool


def _roughly_half(part: float, whole: float) -> bool:
    return whole > 0 and whole / 3 <= part <= whole * 2 / 3


def _against(first: float, second: float) -> str:
    return f"{percent(first, 1)} against {percent(second, 1)}"


def findings(performance: pd.DataFrame) -> list[Finding]:
    """From `mse/performance`, which has HCR1-HCR5. Those that were not run are left out."""
    table = performance[performance["rule"].isin(_FIVE)]
    base = table[table["sensitivity"] == BASE]
    risks = table[table["metric"] == "p_below_blim"]
    by_model = risks[risks["sensitivity"] == BASE].pivot(
        index="operating_model", columns="rule", values="value"
    )
    by_case = risks[risks["operating_model"] == POOLED].pivot(
        index="sensitivity", columns="rule", values="value"
    )
    return [
        *_of_the_rules(base[base["operating_model"] == POOLED].set_index(["metric", "rule"])),
        *_of_the_models(by_model["HCR1"]),
        *_of_the_sensitivities(by_case),
    ]


def _of_the_rules(pooled: pd.DataFrame) -> Iterator[Finding]:
    risk, above, closure, aav = (
        pooled["value"][metric] for metric in ("p_below_blim", "p_above_bmsy", "p_closure", "aav")
    )
    catch = pooled["median"]["catch_t"]
    yield Finding(
        "HCR2 has the lowest risk",
        f"{_against(risk['HCR2'], risk.drop('HCR2').min())} for {risk.drop('HCR2').idxmin()}",
        risk.idxmin() == "HCR2",
    )
    yield Finding(
        "HCR2 has about half of HCR4's risk",
        _against(risk["HCR2"], risk["HCR4"]),
        _roughly_half(risk["HCR2"], risk["HCR4"]),
    )
    yield Finding(
        "HCR2 is most often above BMSY, about 75%",
        f"{percent(above['HCR2'])}, against {percent(above.drop('HCR2').max())} for "
        f"{above.drop('HCR2').idxmax()}",
        above.idxmax() == "HCR2" and abs(above["HCR2"] - 0.75) < 0.1,
    )
    yield Finding(
        "HCR2's median catch is like HCR1's",
        f"{number(catch['HCR2'])} t against {number(catch['HCR1'])} t",
        abs(catch["HCR2"] - catch["HCR1"]) < 0.1 * catch["HCR1"],
    )
    yield Finding(
        "HCR2's catch varies least",
        f"{number(aav['HCR2'], 2)} against {number(aav.drop('HCR2').min(), 2)} for the least of "
        "the others",
        aav["HCR2"] <= aav.min(),
    )
    for rule in ("HCR3", "HCR4"):
        yield Finding(
            f"{rule} roughly halves HCR1's risk",
            _against(risk[rule], risk["HCR1"]),
            _roughly_half(risk[rule], risk["HCR1"]),
        )
    yield Finding(
        "HCR5 closes more often than HCR1",
        _against(closure["HCR5"], closure["HCR1"]),
        closure["HCR5"] > closure["HCR1"],
    )


def _of_the_models(risk: pd.Series) -> Iterator[Finding]:
    if {"OM2", "OM4"} <= set(risk.index):
        yield Finding(
            "HCR1's risk is greater in OM2 and OM4 than in the pool",
            f"{percent(risk['OM2'], 1)} and {_against(risk['OM4'], risk[POOLED])}",
            min(risk["OM2"], risk["OM4"]) > risk[POOLED],
        )


def _of_the_sensitivities(risk: pd.DataFrame) -> Iterator[Finding]:
    base = risk.loc[BASE]
    if "S2" in risk.index:
        yield Finding(
            "Doubled fishing raises the risk",
            f"For HCR1, to {percent(risk['HCR1']['S2'], 1)}",
            bool((risk.loc["S2"] > base).all()),
        )
    if "S3" in risk.index:
        yield Finding(
            "Higher fishing power takes HCR4's risk to almost nothing",
            _against(risk["HCR4"]["S3"], base["HCR4"]),
            risk["HCR4"]["S3"] < base["HCR4"] / 3,
        )
    if set(STANDARD_SENSITIVITIES) <= set(risk.index):
        for rule in ("HCR2", "HCR4"):
            own = risk[rule][STANDARD_SENSITIVITIES]
            yield Finding(
                f"{rule}'s risk is under 10% in every sensitivity",
                f"Up to {percent(own.max(), 1)}, in {own.idxmax()}",
                own.max() < _PUBLISHED_POLICY,
            )
