"""A TAE from Emsy, with triggers on effort and catch (Turnbull 2019, Appendix)."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from prawnstock.delay.series import Series
from prawnstock.delay.yields import emsy_table
from prawnstock.errors import FitError, SettingsError
from prawnstock.schemas import Notes, Tables, whole_stage
from prawnstock.settings.delay import TriggerStrategySettings
from prawnstock.units import KG_PER_T
from prawnstock.wording import counted, listed, year_ranges

_MOST_BLANK = 0.05
_UNITS = {"msy": "t", "b_0": "t", "b_msy": "t", "b_over_bmsy": "ratio", "b_over_b0": "ratio"}


def trigger_table(totals: pd.DataFrame, settings: TriggerStrategySettings) -> pd.DataFrame:
    """`totals` has a row for every year, and a column for each trigger. Limits are inclusive."""
    limits = {
        "boat_days": settings.boat_days,
        "catch_t": settings.catch_t,
        **settings.other_catch_t,
    }
    given = pd.Series({name: limit for name, limit in limits.items() if limit}, dtype=float)
    reached = totals[given.index].round(9) >= given

    def in_a_row(flags: pd.DataFrame) -> pd.DataFrame:
        return flags.rolling(settings.consecutive_years).sum() == settings.consecutive_years

    fired = in_a_row(reached)
    if settings.combined == "jointly":  # each trigger that played a part in the run
        part = reached.rolling(settings.consecutive_years).sum() > 0
        fired = part & in_a_row(reached.any(axis=1).to_frame()).to_numpy()
    frames = [
        pd.DataFrame(
            {
                "trigger": name,
                "amount": totals[name],
                "limit": limit,
                "reached": reached[name],
                "fired": fired[name],
            }
        )
        for name, limit in given.items()
    ]
    return pd.concat(frames).reset_index(names="year") if frames else None


def advise_by_triggers(
    assessment: Mapping[str, pd.DataFrame],
    points: pd.DataFrame,
    series: Series,
    other_catch_t: pd.DataFrame,
    fishing_power: float,
    settings: TriggerStrategySettings,
) -> Tables:
    """The `advice/` tables, from `assessment/fit` and `trajectory`, and `yields/points`."""
    fit, year, notes = assessment["fit"].iloc[0], int(series.years[-1]), Notes()
    if fit["status"] == "failed":
        raise FitError(f"No advice is given for {year + 1}. {fit['reason']}")
    totals = pd.DataFrame(
        {"boat_days": series.boat_days.sum(axis=1), "catch_t": series.catch_t.sum(axis=1)},
        series.years,
    )
    triggers = trigger_table(totals.join(other_catch_t), settings)
    fired = [] if triggers is None else list(triggers.query(f"year == {year} and fired")["trigger"])
    for name in other_catch_t.columns[other_catch_t.tail(settings.consecutive_years).isna().any()]:
        notes.caution(
            f"{name} is often blank in the last years' logbook, so its trigger may have been "
            f"reached unseen. If none was caught, write 0."
        )
    span = year_ranges(range(year - settings.consecutive_years + 1, year + 1))
    names = [
        {"boat_days": "effort", "catch_t": "catch"}.get(name, f"{name.removesuffix('_kg')} catch")
        for name in fired
    ]
    verdict = (
        f"The strategy is triggered, by {listed(names)} in {span}."
        if fired
        else f"The strategy is not triggered by {span}."
    )
    decision = {
        "year": year,
        "advice_year": year + 1,
        "review": bool(fired),
        "target_from": None,
        "branch": "triggered" if fired else "not_triggered",
    }
    if fit["status"] == "not_run":
        decision |= {"status": "not_assessed", "reason": f"{fit['reason']} {verdict}"}
        return whole_stage(
            "advice", decision=pd.DataFrame([decision]), triggers=triggers, notes=notes.table()
        )

    curve = points[points["curve"] == settings.curve].set_index("quantity")
    own, central = curve[["value", "lower", "upper"]], curve.filter(["estimate", "value"])
    if own.empty or not (central.loc[["msy", "b_msy"]] > 0).all(axis=None):
        raise FitError(
            f"No advice is given for {year + 1}. The spawners and recruits give no MSY by the "
            f"curve {settings.curve}: they are too few, or do not level off, or do not replace "
            f"themselves."
        )
    cpue_year = settings.cpue_year or year
    efforts = emsy_table(
        series.annual_cpue_kg, own.loc["msy"], (settings.cpue_mean_years,)
    ).set_index("year")
    if cpue_year not in efforts.index:
        raise SettingsError(
            f"triggers.cpue_year: there is no CPUE for the "
            f"{counted(settings.cpue_mean_years, 'year')} to {cpue_year}."
        )
    e_msy = efforts.loc[cpue_year, list(own)].astype(float)
    in_todays_days = e_msy / fishing_power
    summary = own.loc[list(_UNITS)].assign(unit=_UNITS.values())
    summary.loc["b_current"] = [
        *assessment["trajectory"].iloc[-1][["spawning_biomass_t", "lower", "upper"]],
        "t",
    ]
    summary.loc["e_msy"] = [*e_msy, "standard boat days"]
    summary.loc["tae"] = [*np.fmin(in_todays_days, settings.max_tae), "boat days"]
    if summary.loc["b_over_bmsy", "value"] < 1:
        notes.caution(
            "The stock is below BMSY. This strategy does not cut the TAE for that, and a low "
            "CPUE even raises Emsy."
        )
    averaged = range(cpue_year - settings.cpue_mean_years + 1, cpue_year + 1)
    if len(lacking := series.annual_cpue_kg.loc[averaged].loc[lambda kg: kg.isna()]):
        notes.caution(
            f"The CPUE behind the TAE leaves out {year_ranges(lacking.index)}, for too few boat "
            f"days."
        )
    if thin := set(averaged) & set(series.thin_years) - set(lacking.index):
        notes.caution(
            f"The CPUE behind the TAE gives full weight to {year_ranges(thin)}, which had too few "
            "boat days to be assessed. To leave that out, choose another triggers.cpue_year, or "
            "average more years and set sufficiency.low_data_years to drop."
        )
    basis = f"the standardised CPUE of {year_ranges(averaged)}"
    capped = in_todays_days["value"] > settings.max_tae
    rule = (
        f"MSY over {basis} is {e_msy['value']:,.0f} standard days, or "
        f"{in_todays_days['value']:,.0f} at today's fishing power, "
        f"which is {'above' if capped else 'within'} the cap of {settings.max_tae:,.0f}."
    )
    decision |= {
        "status": "assessed",
        "reason": f"{rule} {verdict}",
        "target_from": "cap" if capped else "e_msy",
    }
    return whole_stage(
        "advice",
        decision=pd.DataFrame([decision]),
        summary=summary.reset_index().assign(level=np.nan),
        triggers=triggers,
        notes=notes.table(),
    )


def other_catches(
    logbook: pd.DataFrame | None,
    limits_t: Mapping[str, float],
    years: np.ndarray,
    coverage: np.ndarray,
) -> pd.DataFrame:
    """Tonnes by year of the further species; NaN if blank days may hide that a limit is reached."""
    if logbook is None:
        return pd.DataFrame(index=years)
    days = logbook.loc[logbook["in_region"], ["year", *limits_t]].set_index("year")
    totals = (
        days.groupby("year").sum().reindex(years, fill_value=0.0).div(KG_PER_T * coverage, axis=0)
    )
    blank = days.isna().groupby("year").mean().reindex(years, fill_value=0.0)
    return totals.mask((blank > _MOST_BLANK) & (totals < pd.Series(limits_t)))
