"""The TAE from the bio-economic optimum."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd

from prawnstock.engine.schemas.names import qualified_name
from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.engine.wording import counted, listed, year_ranges
from prawnstock.errors import FitError
from prawnstock.harvest.economics.optimum import (
    figure_table,
    figures_of,
    msy_is_capped,
    stopped_for,
    under_limit,
)
from prawnstock.harvest.economics.settings import BioEconomicSettings
from prawnstock.harvest.plausibility import about_status

# The Commonwealth harvest strategy policy accepts a stock under its limit one year in ten.
_ACCEPTED_RISK = 0.1


def advise_by_optimum(
    fit: pd.DataFrame,
    trajectory: pd.DataFrame,
    optimum: Mapping[str, pd.DataFrame],
    settings: BioEconomicSettings,
    level: float = np.nan,
) -> Tables:
    """The `advice/` tables. `b_over_bmsy` is the status of the weakest species.

    `level` is that of the trajectory's intervals.
    """
    verdict, notes = fit.iloc[0], Notes()
    year = int(verdict["year"])
    if verdict["status"] == "failed":
        raise FitError(f"No advice is given for {year + 1}. {verdict['reason']}")
    decision: dict = {"year": year, "advice_year": year + 1, "review": False, "target_from": None}
    if verdict["status"] == "not_run":
        decision |= {
            "status": "not_assessed",
            "reason": verdict["reason"],
            "branch": "not_assessed",
        }
        return whole_stage("advice", decision=pd.DataFrame([decision]))

    figures = optimum.get("figures")
    figures = figure_table(figures_of(optimum, settings)) if figures is None else figures
    summary, series = figures[figures["year"].isna()], figures.dropna(subset="year")
    status = optimum["stocks"].set_index(["year", "species"]).loc[year, "status"]
    strategies, low = list(optimum["effort"]["strategy"].unique()), under_limit(status, settings)
    by_quantity = summary.set_index("quantity")
    reason = _reason(
        optimum["value"]["binding"].item(), by_quantity.loc["e_msy", "value"], settings
    )
    for doubt in _doubts(optimum, by_quantity, status.index, low):
        notes.caution(doubt)
    for name in low:
        notes.caution(_under_the_limit(name, year, strategies, settings))
    decision |= {
        "status": "closed" if stopped_for(low, strategies, settings) == strategies else "assessed",
        "reason": reason,
        "branch": "below_limit" if low else "above_limit",
        "review": bool(low),
        "target_from": "optimum",
    }
    now = trajectory.tail(1).rename(columns={"spawning_biomass_t": "value"})
    now = now.reindex(columns=["value", "lower", "upper"]).assign(
        quantity="b_current", unit="t", level=level
    )
    return whole_stage(
        "advice",
        decision=pd.DataFrame([decision]),
        summary=pd.concat([summary.drop(columns="year"), now]),
        series=series.drop(columns=["unit", "level"]).assign(projected=series["year"] > year),
        notes=notes.table(),
    )


def _reason(binding: str, msy_days: float, settings: BioEconomicSettings) -> str:
    reason = "The effort is that which gives the largest net present value"
    reason += " of both seasons, after all fixed costs" if settings.banana else ""
    reason += ", less a penalty on years of loss. " if settings.loss_penalty else ". "
    reason += f"It is held by {binding}." if binding else "No limit on effort binds."
    if msy_is_capped(msy_days, settings, within=1):
        cause = (
            "as many as the fleet can fish"
            if settings.msy_max_days == "fleet"
            else "the most that is set for it"
        )
        reason += (
            f" MSY, on which each status rests, is capped at the catch of "
            f"{counted(settings.most_msy_days, 'boat day')}, {cause}."
        )
    return reason


def _doubts(
    optimum: Mapping[str, pd.DataFrame],
    by_quantity: pd.DataFrame,
    species: Iterable[str],
    low: list[str],
) -> Iterator[str]:
    """The cautions on how sure each status is. `low` are the species already under the limit."""
    for risk in optimum["chances"].itertuples() if "chances" in optimum else ():
        if risk.kind == "status" and risk.name not in low and risk.chance > _ACCEPTED_RISK:
            yield (
                f"There is a {risk.chance:.0%} chance that {risk.name} is under its limit, though "
                "its estimate is not."
            )
    for name in species:
        own = by_quantity.loc[qualified_name("status", name)]
        for doubt in about_status(own, own["level"]):
            yield f"For {name}: {doubt[0].lower()}{doubt[1:]}"


def _under_the_limit(
    name: str, year: int, strategies: list[str], settings: BioEconomicSettings
) -> str:
    found = f"The status of {name} is under the limit of {settings.limit_status:g}. "
    found += "No minimum effort applies"
    if not (
        (rule := settings.stop_below_limit)
        and (stopped := stopped_for([name], strategies, settings))
    ):
        return (
            f"{found}, and the TAE is still the economic optimum: whether to stop fishing for it "
            "is for the managers to decide."
        )
    others = [own for own in strategies if own not in stopped]
    return (
        f"{found}, and there are no days for the strategy of {listed(stopped)} in "
        f"{year_ranges(year + 1 + np.arange(rule.years))}. That stop is an assumed rule, which the "
        "published harvest strategy does not give."
    ) + f" The strategy of {listed(others)} still catches some {name}." * bool(others)
