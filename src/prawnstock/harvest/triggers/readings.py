"""Each year's effort and catches against the strategy's triggers (Turnbull 2019, Appendix)."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import listed, year_ranges
from prawnstock.harvest.triggers.settings import TriggerStrategySettings
from prawnstock.inputs.effort import days_of
from prawnstock.numerics.units import KG_PER_T
from prawnstock.stocks.series import Series

_MOST_BLANK = 0.05
# Monitoring that misses a larger share of a year's days than this is not doing its job.
_MOST_UNMONITORED = 0.2


def trigger_table(totals: pd.DataFrame, settings: TriggerStrategySettings) -> pd.DataFrame | None:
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


def read_triggers(
    series: Series,
    other_catch_t: pd.DataFrame,
    monitored: pd.DataFrame | None,
    settings: TriggerStrategySettings,
    notes: Notes,
) -> pd.DataFrame | None:
    """`advice/triggers`, or None if there are none. `monitored` is from `monitored_days`."""
    totals = pd.DataFrame(
        {"boat_days": series.boat_days.sum(axis=1), "catch_t": series.catch_t.sum(axis=1)},
        series.years,
    ).join(other_catch_t)
    recent = totals.tail(settings.consecutive_years)
    for name in other_catch_t.columns[recent[other_catch_t.columns].isna().any()]:
        notes.caution(
            f"{name} is often blank in the last years' logbook, so its trigger may have been "
            f"reached unseen. If none was caught, write 0."
        )
    if monitored is not None:
        totals["boat_days"] = monitored.sum(axis=1)
        days = totals["boat_days"].loc[recent.index]
        gaps = monitored["unmonitored"].loc[recent.index] > _MOST_UNMONITORED * days
        if gaps.any():
            notes.caution(
                f"In {year_ranges(recent.index[gaps])}, over {_MOST_UNMONITORED:.0%} of the boat "
                "days have no monitored position. The effort trigger takes those from the logbook."
            )
        reached, logged = (
            own.round(9) >= settings.boat_days for own in (days, recent["boat_days"])
        )
        if (differs := reached != logged).any():
            notes.caution(
                "The monitored positions and the logbook disagree on whether effort reached its "
                f"trigger in {year_ranges(recent.index[differs])}. The positions are used. They "
                "count any day in the region, fished or not."
            )
    return trigger_table(totals, settings)


def verdict_of(
    triggers: pd.DataFrame | None, year: int, settings: TriggerStrategySettings
) -> tuple[str, str]:
    """The decision's `branch`, and a sentence for it."""
    if triggers is None:
        return "no_triggers", "The strategy has no triggers, so nothing in it calls for a review."
    span = year_ranges(range(year - settings.consecutive_years + 1, year + 1))
    names = [
        {"boat_days": "effort", "catch_t": "catch"}.get(name, f"{name.removesuffix('_kg')} catch")
        for name in triggers.query("year == @year and fired")["trigger"]
    ]
    if names:
        return "triggered", f"The strategy is triggered, by {listed(names)} in {span}."
    return "not_triggered", f"The strategy is not triggered by {span}."


def other_catches(
    logbook: pd.DataFrame | None,
    limits_t: Mapping[str, float],
    years: np.ndarray,
    coverage: np.ndarray,
) -> pd.DataFrame:
    """Tonnes by year of the further species; NaN if blank days may hide that a limit is reached."""
    if logbook is None:
        return pd.DataFrame(index=years)
    inside = logbook[logbook["in_region"]].set_index("year")
    days, effort = inside[list(limits_t)], days_of(inside)
    totals = (
        days.groupby("year").sum().reindex(years, fill_value=0.0).div(KG_PER_T * coverage, axis=0)
    )
    blank = days.isna().mul(effort, axis=0).groupby("year").sum()
    blank = blank.div(effort.groupby("year").sum(), axis=0).reindex(years, fill_value=0.0)
    return totals.mask((blank > _MOST_BLANK) & (totals < pd.Series(limits_t)))
