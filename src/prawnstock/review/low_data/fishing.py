"""What little effort means for catch and CPUE (Plagányi et al. 2022, revision, Figures 2-5 and 9).

It is given only disclosed totals, so none of its figures can tell of withheld fishing.
"""

import numpy as np
import pandas as pd
from scipy import stats

from prawnstock.engine.tables import TABLES, Tables, stage_tables
from prawnstock.review.low_data.settings import LowDataSettings

# Fewer values than this give no line, and no coefficient of variation.
_FEWEST = 3


def describe_fishing(
    annual: pd.DataFrame,
    periods: pd.DataFrame | None,
    weeks: pd.DataFrame | None,
    first_year: int,
    open_periods: list[int],
    min_days: float,
    settings: LowDataSettings,
) -> Tables:
    """From `disclosure/annual`, `disclosure/periods` and `disclosure.disclose_weeks`.

    `periods` is None where their catch is assumed, and `weeks` where there is no logbook.
    A season's CPUE needs `min_days`.
    """
    annual = annual[annual["year"] >= first_year]
    points = [_points("catch_on_effort", annual.dropna(subset="nominal"), "boat_days", "catch_t")]
    season = catch_levels = None
    if periods is not None:
        periods = periods[periods["year"] >= first_year]
        fished = periods[periods["boat_days"] > 0]
        busiest = fished.groupby("period")["boat_days"].sum().nlargest(settings.busiest_periods)
        shown = fished[fished["period"].isin(busiest.index)]
        points += [
            _points("catch_on_effort", shown, "boat_days", "catch_t", "period"),
            _points("season_on_rest", _seasons(fished, open_periods, min_days), "rest", "season"),
        ]
        if weeks is not None:
            weeks = weeks[weeks["year"] >= first_year]
            weeks = weeks.assign(cpue=weeks["catch_t"] / weeks["boat_days"])
            spread = _variation(weeks[weeks["period"].isin(busiest.index)])
            season = _season(weeks, periods, open_periods)
            middle = season.assign(week=(season["first_week"] + season["last_week"]) / 2)
            points += [
                _points("cv_on_effort", spread, "boat_days", "cv", "period"),
                _points("cpue_on_week", middle, "week", "cpue", "year"),
            ]
            catch_levels = _catch_levels(season, annual, settings.low_catch_shares)
    pairs = pd.concat(points).dropna(subset=["x", "y"])
    return stage_tables(
        "low_data", points=pairs, lines=_lines(pairs), season=season, catch_levels=catch_levels
    )


def _points(relation: str, rows: pd.DataFrame, x: str, y: str, by: str = "") -> pd.DataFrame:
    panel = rows[by] if by else 0
    return pd.DataFrame(
        {"relation": relation, "panel": panel, "year": rows["year"], "x": rows[x], "y": rows[y]}
    )


def _lines(points: pd.DataFrame) -> pd.DataFrame:
    """Least squares, with an intercept. The p-value is of a two-sided test of no slope."""
    rows = []
    for (relation, panel), own in points.groupby(["relation", "panel"]):
        if len(own) >= _FEWEST and not any(np.allclose(own[c], own[c].mean()) for c in "xy"):
            fit = stats.linregress(own["x"], own["y"])
            rows.append(
                (relation, panel, len(own), fit.intercept, fit.slope, fit.rvalue**2, fit.pvalue)
            )
    return pd.DataFrame(rows, columns=list(TABLES["low_data/lines"].columns))


def _seasons(periods: pd.DataFrame, open_periods: list[int], min_days: float) -> pd.DataFrame:
    """Each year's nominal CPUE in the open season, and in the rest of the year."""

    def cpue(rows: pd.DataFrame) -> pd.Series:
        totals = rows.groupby("year")[["catch_t", "boat_days"]].sum()
        return (totals["catch_t"] / totals["boat_days"])[totals["boat_days"] >= min_days]

    is_open = periods["period"].isin(open_periods)
    rates = {"season": cpue(periods[is_open]), "rest": cpue(periods[~is_open])}
    return pd.DataFrame(rates).reset_index(names="year")


def _variation(weeks: pd.DataFrame) -> pd.DataFrame:
    """The coefficient of variation of the weekly CPUE in each period."""
    by_period = weeks.groupby(["year", "period"])
    cv = (by_period["cpue"].std() / by_period["cpue"].mean()).where(by_period.size() >= _FEWEST)
    return pd.DataFrame({"boat_days": by_period["boat_days"].sum(), "cv": cv}).reset_index()


def _season(weeks: pd.DataFrame, periods: pd.DataFrame, open_periods: list[int]) -> pd.DataFrame:
    """The open season's weeks, with the totals to the end of each."""
    season = weeks[weeks["period"].isin(open_periods)]
    so_far = season.groupby("year")[["boat_days", "catch_t"]].cumsum()
    rest = periods[~periods["period"].isin(open_periods)]
    also_fished = rest.loc[(rest["boat_days"] > 0) | rest["withheld"], "year"]
    return season[["year", "first_week", "last_week", "cpue"]].assign(
        boat_days_so_far=so_far["boat_days"],
        catch_so_far_t=so_far["catch_t"],
        only_season=~season["year"].isin(also_fished),
    )


def _catch_levels(
    season: pd.DataFrame, annual: pd.DataFrame, shares: list[float]
) -> pd.DataFrame | None:
    """The fewest boat days in which a season took each share of the median annual catch.

    Within a week, each day is taken to catch the same.
    """
    if season.empty:
        return None
    median, rows = annual["catch_t"].median(), []
    for share in sorted(set(shares)):
        level = share * median
        reached = season[season["catch_so_far_t"] >= level].groupby("year").first()
        days = reached["boat_days_so_far"] - (reached["catch_so_far_t"] - level) / reached["cpue"]
        fewest = days.clip(lower=0).min()
        rows.append({"share": share, "median_t": median, "catch_t": level, "boat_days": fewest})
    return pd.DataFrame(rows)
