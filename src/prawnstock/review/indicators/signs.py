"""Signs of the season that need no model (Plagányi et al. 2022, Appendix 4; revision, 5.3-5.7)."""

import numpy as np
import pandas as pd
from scipy import stats

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear, months_from
from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.engine.tables import Tables, whole_stage
from prawnstock.engine.wording import listed, quoted
from prawnstock.errors import SettingsError
from prawnstock.index.sufficiency import ends_early
from prawnstock.inputs.climate import wet_seasons
from prawnstock.inputs.climate.settings import EnvironmentSettings
from prawnstock.inputs.effort import DECIMALS, with_days
from prawnstock.review.indicators.settings import (
    GradeSettings,
    IndicatorSettings,
    SeasonRuleSettings,
    TriggerSettings,
)

_PHASES = {-1: "el_nino", 0: "neutral", 1: "la_nina"}
# By phase, and by whether the rain was below its median.
_OUTLOOKS = {
    ("el_nino", True): "poor",
    ("el_nino", False): "average to high",
    ("la_nina", True): "low to average",
    ("la_nina", False): "very good",
}
NEUTRAL_OUTLOOK = "low to average, and less certain"


def indicators(
    logbook: pd.DataFrame | None,
    soi: pd.DataFrame | None,
    rainfall: pd.DataFrame | None,
    grades: pd.DataFrame | None,
    settings: IndicatorSettings,
    secrecy: ConfidentialitySettings,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Tables:
    """The `indicators/` tables. They use the whole logbook, so a season may be under way."""
    frames: Tables = {}
    if soi is not None and rainfall is not None:
        frames["environment"] = environment_card(soi, rainfall, settings.environment, fishing_year)
    days = (
        None
        if logbook is None
        else logbook[logbook["in_region"]].assign(month=lambda d: d["date"].dt.month)
    )
    ended = days
    if days is not None and logbook is not None:
        frames |= monthly_trigger(
            days, logbook["date"].max(), settings.trigger, secrecy, fishing_year
        )
        last = logbook["year"].max()
        ended = days[days["year"] < last] if ends_early(logbook, last, fishing_year) else days
        if settings.season_rule:
            frames["season_rule"] = season_rule(ended, settings.season_rule, secrecy)
    if grades is not None:
        grades = grades.assign(year=fishing_year.holding(grades["year"], grades["month"]))
        frames |= size_grades(grades, ended, frames.get("months"), settings.grades)
    return whole_stage("indicators", **frames)


def environment_card(
    soi: pd.DataFrame,
    rainfall: pd.DataFrame,
    settings: EnvironmentSettings,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> pd.DataFrame:
    """Rain that equals its median counts as not below it."""
    table = wet_seasons(soi, rainfall, settings, fishing_year)
    table["phase"] = table["phase"].map(_PHASES)

    def outlook(year: pd.Series) -> str | None:
        if year["phase"] == "neutral":
            return NEUTRAL_OUTLOOK
        known = pd.notna(year["rainfall_mm"])
        return (
            _OUTLOOKS.get((year["phase"], year["rainfall_mm"] < year["median_mm"]))
            if known
            else None
        )

    return table.assign(outlook=table.apply(outlook, axis=1)).reset_index(names="year")


def _totals(days: pd.DataFrame, keys: list[str], secrecy: ConfidentialitySettings) -> pd.DataFrame:
    table = (
        with_days(days)
        .groupby(keys)
        .agg(
            boat_days=("boat_days", "sum"),
            vessels=("vessel", "nunique"),
            catch_kg=("catch_kg", "sum"),
        )
        .round({"boat_days": DECIMALS})
    )
    small = secrecy.withholds(table["boat_days"], table.pop("vessels"))
    return table.assign(kg_per_day=table["catch_kg"] / table["boat_days"], withheld=small)


def monthly_trigger(
    days: pd.DataFrame,
    end: pd.Timestamp,
    settings: TriggerSettings,
    secrecy: ConfidentialitySettings,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Tables:
    """Each month's logged catch rate, and what stopping after the first low one would have cost."""
    seasons = {m: n for n, season in enumerate(settings.seasons, 1) for m in months_from(*season)}
    months = _totals(days, ["year", "period", "month"], secrecy).reset_index()
    elapsed = 12 * months["year"] + fishing_year.place(months["month"])
    months = months.loc[elapsed.sort_values().index]
    # With its period's totals, the other months would give a small one away.
    months["withheld"] = months.groupby(["year", months.pop("period")])["withheld"].transform("any")
    months["season"] = months["month"].map(seasons)
    now = 12 * fishing_year.holding(end.year, end.month) + fishing_year.place(end.month)
    months["complete"] = (elapsed < now) | end.is_month_end
    months["below"] = (months["kg_per_day"] < settings.kg_per_day) & (
        months["boat_days"] >= settings.min_boat_days
    )
    earlier = months.groupby(["year", "season"])["below"].cumsum() - months["below"]
    months["stopped"] = earlier > 0
    stopped = days.merge(months.loc[months["stopped"], ["year", "month"]])
    years = _totals(days, ["year"], secrecy)[["catch_kg", "withheld"]]
    forgone = _totals(stopped, ["year"], secrecy).reindex(years.index)
    # With the periods' totals, the share gives a small part of one on either side of the stop.
    sides = days.merge(months[["year", "month", "stopped"]])
    small = _totals(sides, ["year", "period", "stopped"], secrecy)["withheld"].groupby("year").any()
    table = {
        "first_month": months[months["below"] & months["complete"] & months["season"].notna()]
        .groupby("year")["month"]
        .first(),
        "forgone_kg": forgone["catch_kg"].fillna(0.0),
        "forgone_share": (forgone["catch_kg"] / years["catch_kg"]).fillna(0.0),
        "withheld": years["withheld"] | (small & forgone["catch_kg"].notna()),
    }
    return {"months": months, "trigger": pd.DataFrame(table, years.index).reset_index()}


def season_rule(
    days: pd.DataFrame, settings: SeasonRuleSettings, secrecy: ConfidentialitySettings
) -> pd.DataFrame:
    table = _totals(days[days["month"].isin(settings.months)], ["year"], secrecy)
    enough = (
        _totals(days, ["year"], secrecy)["boat_days"].reindex(table.index) >= settings.min_boat_days
    )
    closes = enough & (table["kg_per_day"] < settings.kg_per_day)
    return table[["kg_per_day", "withheld"]].assign(closes=closes).reset_index()


def size_grades(
    grades: pd.DataFrame,
    days: pd.DataFrame | None,
    months: pd.DataFrame | None,
    settings: GradeSettings,
) -> Tables:
    """The season's catch is the logbook's, or else the graded catch."""
    if not (chosen := grades["grade"].str.casefold() == settings.grade.casefold()).any():
        raise SettingsError(
            f"indicators.grades.grade: inputs.size_grades has no grade {quoted(settings.grade)}; "
            f"it has {listed(map(quoted, grades['grade'].unique()[:20]))}."
        )
    shares = []
    for by in ("year", "month"):
        totals = grades.groupby([by, "grade"])["catch_kg"].sum()
        share = (totals / totals.groupby(by).transform("sum")).dropna()
        shares.append(share.rename_axis(["at", "grade"]).reset_index(name="share").assign(by=by))
    in_month = grades["month"] == settings.month
    early = (grades["catch_kg"] * chosen)[in_month].groupby(grades["year"]).sum()
    source = grades if days is None else days
    season = source[source["month"].isin(months_from(*settings.season))]
    later = season.groupby("year")["catch_kg"].sum()
    secret = (
        []
        if months is None
        else months["year"][
            months["withheld"]
            & months["month"].isin([*months_from(*settings.season), settings.month])
        ]
    )
    pairs = pd.DataFrame({"grade_kg": early, "season_kg": later}).dropna()
    varied = len(pairs) > 2 and (pairs.nunique() > 1).all()
    r, p = stats.pearsonr(pairs["grade_kg"], pairs["season_kg"]) if varied else (np.nan, np.nan)
    return {
        "grades": pd.concat(shares),
        "early_grade": pairs.assign(withheld=pairs.index.isin(secret)).reset_index(names="year"),
        "early_grade_fit": pd.DataFrame({"years": [len(pairs)], "correlation": r, "p_value": p}),
    }
