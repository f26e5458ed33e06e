"""A TAE from Emsy, with triggers on effort and catch (Turnbull 2019, Appendix)."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes, Tables, at_level, whole_stage
from prawnstock.engine.wording import counted, year_ranges
from prawnstock.errors import FitError, SettingsError
from prawnstock.harvest.triggers.hold import hold_of
from prawnstock.harvest.triggers.readings import read_triggers, verdict_of
from prawnstock.harvest.triggers.settings import TriggerStrategySettings
from prawnstock.harvest.yields import about_points, emsy_table
from prawnstock.numerics.settings import EstimationSettings
from prawnstock.stocks.delay_difference.settings import YieldSettings
from prawnstock.stocks.series import Series

_UNITS = {"msy": "t", "b_0": "t", "b_msy": "t", "b_over_bmsy": "ratio", "b_over_b0": "ratio"}
_FIGURES = ["value", "lower", "upper"]


def advise_by_triggers(
    assessment: Mapping[str, pd.DataFrame],
    points: pd.DataFrame,
    series: Series,
    other_catch_t: pd.DataFrame,
    fishing_power: float,
    settings: TriggerStrategySettings,
    yields: YieldSettings | None = None,
    estimation: EstimationSettings | None = None,
    monitored: pd.DataFrame | None = None,
) -> Tables:
    """The `advice/` tables, from `assessment/fit` and `trajectory`, and `yields/points`.

    `yields` and `estimation` are the settings that those were made with, if not the defaults.
    `monitored`, from `reconcile.monitored_days`, replaces the logbook in the effort trigger.
    """
    yields, estimation = yields or YieldSettings(), estimation or EstimationSettings()
    fit, year, notes = assessment["fit"].iloc[0], int(series.years[-1]), Notes()
    if fit["status"] == "failed":
        raise FitError(f"No advice is given for {year + 1}. {fit['reason']}")
    triggers = read_triggers(series, other_catch_t, monitored, settings, notes)
    branch, verdict = verdict_of(triggers, year, settings)
    hold = hold_of(settings, year, () if triggers is None else triggers.query("fired")["year"])
    verdict = f"{verdict} {hold.reason}".strip()
    decision = {
        "year": year,
        "advice_year": year + 1,
        "review": branch == "triggered",
        "target_from": None,
        "branch": branch,
    }
    if fit["status"] == "not_run":
        decision |= {"status": "not_assessed", "reason": f"{fit['reason']} {verdict}"}
        return whole_stage(
            "advice", decision=pd.DataFrame([decision]), triggers=triggers, notes=notes.table()
        )

    curve = require_msy(points, settings, year)
    own = curve.set_index("quantity")
    bases = _bases(series, own.loc["msy"], fishing_power, settings, yields.cpue_years)
    chosen = bases.iloc[0]
    averaged = range(chosen["first_year"], chosen["last_year"] + 1)
    summary = own.loc[list(_UNITS), _FIGURES].assign(unit=_UNITS.values())
    summary.loc["b_current"] = [
        *assessment["trajectory"].iloc[-1][["spawning_biomass_t", "lower", "upper"]],
        "t",
    ]
    e_msy = own.loc["msy", _FIGURES] * chosen["e_msy"] / own.loc["msy", "value"]
    summary.loc["e_msy"] = [*e_msy, "standard boat days"]
    summary.loc["tae"] = [*chosen[_FIGURES], "boat days"]
    if hold.boat_days is not None:
        summary.loc["tae_if_reset"] = summary.loc["tae"]
        summary.loc["tae"] = [hold.boat_days, np.nan, np.nan, "boat days"]
    summary = at_level(summary, yields.interval_level)
    summary.loc["b_current", "level"] = estimation.interval_level

    for caution in (
        *about_points(curve, yields.interval_level),
        *_about_tae(summary, series),
        *_about_cpue(averaged, series),
    ):
        notes.caution(caution)
    in_todays_days = chosen["e_msy"] / fishing_power
    capped = in_todays_days > settings.max_tae
    rule = (
        f"MSY over the {'mean ' * (len(averaged) > 1)}standardised CPUE of {year_ranges(averaged)} "
        f"is {chosen['e_msy']:,.0f} standard days, or {in_todays_days:,.0f} at today's fishing "
        f"power, which is {'above' if capped else 'within'} the cap of {settings.max_tae:,.0f}."
    )
    decision |= {
        "status": "assessed",
        "reason": f"{rule} {verdict}",
        "target_from": "held" if hold.boat_days is not None else "cap" if capped else "e_msy",
    }
    return whole_stage(
        "advice",
        decision=pd.DataFrame([decision]),
        summary=summary.reset_index(),
        bases=bases,
        triggers=triggers,
        notes=notes.table(),
    )


def require_msy(points: pd.DataFrame, settings: TriggerStrategySettings, year: int) -> pd.DataFrame:
    """The rows of the strategy's curve. Raises FitError unless they have an MSY."""
    curve = points[points["curve"] == settings.curve]
    own = curve.set_index("quantity").filter(["estimate", "value"])
    if own.empty or not (own.loc[["msy", "b_msy"]] > 0).all(axis=None):
        raise FitError(
            f"No advice is given for {year + 1}. The spawners and recruits give no MSY by the "
            f"curve {settings.curve}: they are too few, or do not level off, or do not replace "
            f"themselves."
        )
    return curve


def _bases(
    series: Series,
    msy: Mapping[str, float],
    fishing_power: float,
    settings: TriggerStrategySettings,
    other_years: Iterable[int],
) -> pd.DataFrame:
    """`advice/bases`: the TAE by the strategy's own CPUE, and then by that of single years."""
    year, own = int(series.years[-1]), cpue_years(series, settings)
    efforts = emsy_table(series.annual_cpue_kg, msy, tuple({own[0], 1}))
    efforts = efforts.set_index(["mean_years", "year"])
    wanted = dict.fromkeys([own, *((1, other) for other in sorted({*other_years, year}))])
    rows = efforts.loc[[key for key in wanted if key in efforts.index]].reset_index()
    return pd.DataFrame(
        {
            "first_year": rows["year"] - rows["mean_years"] + 1,
            "last_year": rows["year"],
            "chosen": rows.index == 0,
            "cpue_kg": rows["cpue_kg"],
            "e_msy": rows["value"],
            **np.fmin(rows[_FIGURES] / fishing_power, settings.max_tae),
        }
    )


def cpue_years(series: Series, settings: TriggerStrategySettings) -> tuple[int, int]:
    """How many years the strategy's CPUE averages, and the last. Raises if they have none."""
    count, last = settings.cpue_mean_years, settings.cpue_year or int(series.years[-1])
    kg = series.annual_cpue_kg
    if last not in kg.index[count - 1 :] or not kg.loc[last - count + 1 : last].mean() > 0:
        raise SettingsError(
            f"triggers.cpue_year: there is no CPUE for the {counted(count, 'year')} to {last}."
        )
    return count, last


def _about_tae(summary: pd.DataFrame, series: Series) -> list[str]:
    tae, found = summary.loc["tae", "value"], []
    if summary.loc["b_over_bmsy", "value"] < 1:
        found.append(
            "The stock is below BMSY. This strategy does not cut the TAE for that, and a low "
            "CPUE even raises Emsy."
        )
    if "tae_if_reset" in summary.index and tae > summary.loc["tae_if_reset", "upper"]:
        found.append(
            "The TAE in force is above the whole interval of the one that this assessment would "
            "set. Consider setting it again before it runs out."
        )
    if tae > np.nansum(series.boat_days, axis=1).max():
        found.append("The TAE is more than the fleet has fished in any year whose effort is known.")
    return found


def _about_cpue(averaged: range, series: Series) -> list[str]:
    found = []
    if len(lacking := series.annual_cpue_kg.loc[averaged].loc[lambda kg: kg.isna()]):
        found.append(
            f"The CPUE behind the TAE leaves out {year_ranges(lacking.index)}, whose boat days "
            f"are too few or not known."
        )
    if thin := set(averaged) & set(series.thin_years) - set(lacking.index):
        found.append(
            f"The CPUE behind the TAE gives full weight to {year_ranges(thin)}, which had too few "
            "boat days to be assessed. To leave that out, choose another triggers.cpue_year, or "
            "average more years and set sufficiency.low_data_years to drop."
        )
    return found
