"""A logbook's or the records' rows in one form, each marked by whether it may be shown."""

import math

import pandas as pd

from prawnstock.engine.schemas.columns import PERIOD_KEY
from prawnstock.engine.settings.common import Calendar, ConfidentialitySettings
from prawnstock.engine.tables import Notes
from prawnstock.inputs.effort import cell_sizes, days_of, is_pooled
from prawnstock.numerics.units import KG_PER_T

_STEPS = (0.01, 0.02, 0.05, 0.1, 0.25, 0.5)


def from_logbook(days: pd.DataFrame, secrecy: ConfidentialitySettings) -> pd.DataFrame:
    """From `ingest/logbook` or `split/catch`. Its cells are those of `disclosure/`."""
    rows = days.assign(
        month=days["date"].dt.month,
        effort=days_of(days),
        catch_t=days.get("target_kg", days["catch_kg"]) / KG_PER_T,
        part=days["period"] * days["in_region"],
    )
    return rows.assign(hidden=is_small(rows, ["year", "part"], secrecy))


def from_records(
    records: pd.DataFrame, calendar: Calendar, secrecy: ConfidentialitySettings
) -> pd.DataFrame:
    """A row counts as a boat day, and a cell is a year, as in the review of fishing power."""
    months = calendar.fishing_year.place(records["month"].astype(float)) - 1
    rows = records.assign(
        period=months * calendar.periods_per_year // 12 + 1,
        catch_t=records["catch_kg"] / KG_PER_T,
        in_region=True,
    )
    return rows.assign(hidden=is_small(rows, ["year"], secrecy))


def is_small(rows: pd.DataFrame, keys: list[str], secrecy: ConfidentialitySettings) -> pd.Series:
    """For each row, whether those that share its keys are a small cell."""
    return secrecy.withholds(*cell_sizes(rows, keys))


def in_periods(rows: pd.DataFrame, periods: pd.DataFrame) -> pd.Series:
    """Whether each row is in one of these."""
    own, wanted = (pd.MultiIndex.from_frame(t[PERIOD_KEY].astype(float)) for t in (rows, periods))
    return pd.Series(own.isin(wanted), rows.index)


def shown_in_region(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["in_region"] & ~rows["hidden"]]


def count_vessels(rows: pd.DataFrame, notes: Notes) -> pd.Series:
    """By year, those that are known apart."""
    rows = shown_in_region(rows)
    if (pooled := is_pooled(rows["vessel"])).any():
        notes.note("The counts of vessels leave out the boats that share a pooled code.")
    return rows[~pooled].groupby("year")["vessel"].nunique()


def note_outside(rows: pd.DataFrame, secrecy: ConfidentialitySettings, notes: Notes) -> None:
    effort = rows.loc[~rows["hidden"], "effort"]
    if outside := effort[~rows["in_region"]].sum():
        share = rounded_up(outside / effort.sum(), share_step(effort.sum(), secrecy))
        notes.note(
            f"The totals are of the stock's region. They leave out the fishing beyond it, which is "
            f"at most {share:.0%} of the logbook's effort."
        )


def share_step(days: float, secrecy: ConfidentialitySettings) -> float:
    """What a share of so many boat days is rounded to, so that it resolves no small cell."""
    return next((step for step in _STEPS if step * days >= 2 * secrecy.min_boat_days), 1.0)


def rounded_up(share: float, step: float) -> float:
    return round(math.ceil(round(share / step, 9)) * step, 3)
