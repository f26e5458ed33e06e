"""The TAE from the bio-economic optimum."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from prawnstock.errors import FitError
from prawnstock.schemas import Notes, Tables, whole_stage
from prawnstock.settings.economics import BioEconomicSettings
from prawnstock.wording import listed


def advise_by_optimum(
    fit: pd.DataFrame,
    trajectory: pd.DataFrame,
    optimum: Mapping[str, pd.DataFrame],
    settings: BioEconomicSettings,
) -> Tables:
    """The `advice/` tables. `b_over_bmsy` is the status of the weakest species."""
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

    value, effort = optimum["value"].iloc[0], optimum["effort"].groupby("year")["boat_days"].sum()
    stocks, points = optimum["stocks"].set_index(["year", "species"]), optimum["points"].dropna()
    status, sized = (
        stocks.loc[year, "status"],
        points.groupby("point")[["catch_t", "biomass_t", "boat_days"]].sum(),
    )
    totals = optimum["points"].groupby("point")["catch_t"].sum()
    rows = [
        ("tae", effort[year + 1], "boat days"),
        ("tae_second_year", effort[year + 2], "boat days"),
        ("predicted_catch", stocks.loc[year + 1, "catch_t"].sum(), "t"),
        ("npv", value["npv"], "currency"),
        ("b_over_bmsy", status.min(), "ratio"),
        ("b_current", trajectory["spawning_biomass_t"].iloc[-1], "t"),
    ]
    for point in ("msy", "mey"):
        rows += [
            (point, totals[point], "t"),
            (f"b_{point}", sized.loc[point, "biomass_t"], "t"),
            (f"e_{point}", sized.loc[point, "boat_days"], "boat days"),
        ]
    reason = "The effort is that which gives the largest net present value"
    reason += " of both seasons, after all fixed costs" if settings.banana else ""
    reason += ", less a penalty on years of loss. " if settings.loss_penalty else ". "
    reason += (
        f"It is held by {value['binding']}." if value["binding"] else "No limit on effort binds."
    )
    if low := list(status.index[status < settings.limit_status]):
        notes.caution(
            f"The status of {listed(low)} is under the limit of {settings.limit_status:g}. No "
            f"minimum effort "
            "applies, and the TAE is still the economic optimum: whether to stop fishing for it "
            "is for the managers to decide."
        )
    decision |= {
        "status": "assessed",
        "reason": reason,
        "branch": "below_limit" if low else "above_limit",
        "review": bool(low),
        "target_from": "optimum",
    }
    summary = pd.DataFrame(rows, columns=["quantity", "value", "unit"]).assign(
        lower=np.nan, upper=np.nan, level=np.nan
    )
    return whole_stage(
        "advice", decision=pd.DataFrame([decision]), summary=summary, notes=notes.table()
    )
