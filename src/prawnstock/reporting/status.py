"""The stock's past status: in recent years, and under each sensitivity."""

import pandas as pd

from prawnstock.reporting.results import Results
from prawnstock.settings import AdviceSettings
from prawnstock.settings.overrides import overridden


def recent_status(results: Results) -> pd.DataFrame:
    """By year, with what `disclosure/annual` has, and whether the year was `poor`."""
    report = results.settings["report"]
    status = {name: results.series(name)["value"] for name in ("b_over_bmey", "b_over_blim")}
    years = results.by_year("disclosure/annual").join(pd.DataFrame(status))
    years = years.loc[: results.year].tail(report.recent_years)
    return years.assign(poor=years["b_over_bmey"] < report.poor_below_bmey)


def case_levels(results: Results) -> pd.DataFrame:
    """Each fitted case's BMEY and BLIM over its BMSY, that BMSY, and its years below the limit."""
    base, rows = {"advice": results.settings["advice"].model_dump()}, {}
    for case, years in results["sensitivities/biomass"].groupby("case", sort=False):
        changes = results.settings["sensitivities"].get(case, {})
        own = {key: value for key, value in changes.items() if key.partition(".")[0] == "advice"}
        rule = AdviceSettings.model_validate(overridden(base, own)["advice"])
        rows[case] = {
            "b_mey": rule.mey_over_msy,
            "b_lim": rule.limit_over_msy,
            "b_msy_t": (years["spawning_biomass_t"] / years["b_over_bmsy"]).iloc[-1],
            "years_below": (years["b_over_bmsy"] < rule.limit_over_msy).sum(),
        }
    return pd.DataFrame.from_dict(rows, "index")
