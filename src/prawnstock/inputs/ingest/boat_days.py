"""From logbook records to boat days: one row for each vessel and date."""

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.inputs.effort import EFFORT_DAYS
from prawnstock.inputs.ingest.account import Account
from prawnstock.inputs.ingest.area import Area
from prawnstock.inputs.ingest.blocks import by_blocks
from prawnstock.inputs.ingest.clock import SECONDS_PER_DAY
from prawnstock.inputs.ingest.doubtful_days import (
    notice_nets,
    notice_nights,
    refuse_impossible_days,
)
from prawnstock.inputs.ingest.repeats import LONGEST_DAY_HOURS, in_value_order, settle_repeats
from prawnstock.inputs.ledger import MERGED
from prawnstock.inputs.settings import IngestSettings


def boat_days(
    account: Account,
    area: Area,
    periods_per_year: int,
    settings: IngestSettings,
    notes: Notes,
    first_month: int = 1,
) -> pd.DataFrame:
    """One row for each vessel and date, or two if it fished both in and out of the region.

    But for `file` and `line`, which are those of a day's largest record, the result does not
    depend on the order of the records or of the files.
    """
    rows = account.rows
    vessels = rows["vessel"].array
    elapsed, seconds = np.divmod(
        rows["date"].to_numpy("datetime64[s]").view(np.int64), SECONDS_PER_DAY
    )
    first = elapsed.min()
    elapsed -= first
    # numpy sorts 16-bit keys in linear time.
    order = np.lexsort([vessels.codes, elapsed.astype(np.min_scalar_type(elapsed.max()))])
    day = by_blocks(
        lambda days, codes: days * len(vessels.categories) + codes, elapsed, vessels.codes
    )
    account.rows = rows.assign(time=seconds.astype(np.int32), day=day)
    del elapsed, seconds, rows
    day = day[order]
    notice_nights(account, notes)
    if repeated := (day[1:] == day[:-1]).any():
        notice_nets(account, notes)
        account.rows["date"] = account.rows["date"].dt.floor("D")
        settle_repeats(account, settings.conflicts, notes)
        refuse_impossible_days(account, notes)
        order = np.argsort(account.rows["day"].to_numpy())
        day = account.rows["day"].to_numpy()[order]

    rows = account.rows.drop(columns=["shot", "time", "date", "day"])
    rows = rows.take(order).reset_index(drop=True)
    dates = by_blocks(
        lambda key: (
            (key // len(vessels.categories) + first)
            .astype("datetime64[D]")
            .astype("datetime64[ms]")
        ),
        day,
    )
    if repeated and EFFORT_DAYS in rows:
        dates += _after_the_first_trip(account.rows)[order]
    position = rows["latitude"].to_numpy(), rows["longitude"].to_numpy()
    places = area.place(*position, rows.get("region"))
    rows = pd.DataFrame({**rows, **places, "date": dates, "day": day, "records": 1}, copy=False)
    masses = [field.name for field in account.spec.fields if field.kind == "kg"]
    days = _sum_shots(rows, masses) if repeated else rows
    if EFFORT_DAYS in days:  # the files of single days, beside those of trips
        days[EFFORT_DAYS] = days[EFFORT_DAYS].fillna(1.0)
    account.ledger.change(MERGED, len(days) - len(rows), 0.0)
    return _with_periods(days.drop(columns="day"), periods_per_year, first_month)


def _after_the_first_trip(rows: pd.DataFrame) -> np.ndarray:
    """A vessel's later trip of the same date stays a row of its own, told apart by this time."""
    seconds = rows["time"].where(rows[EFFORT_DAYS].notna(), 0)
    return (seconds - seconds.groupby(rows["day"]).transform("min")).to_numpy("timedelta64[s]")


def _sum_shots(rows: pd.DataFrame, masses: list[str]) -> pd.DataFrame:
    """A day takes its position and covariates from its largest catch.

    Its hours are unknown if any shot's are, or if they come to more than a day.
    """
    day = rows.groupby(["day", "date"]).ngroup() if EFFORT_DAYS in rows else rows["day"]
    rows = rows.assign(day=2 * day + rows["in_region"])
    shared = rows["day"].duplicated(keep=False)
    shots = in_value_order(rows[shared])
    by_day = shots.groupby("day")
    hours, longest = by_day["hours"].sum(skipna=False).round(6), LONGEST_DAY_HOURS
    if EFFORT_DAYS in rows:
        masses = [*masses, EFFORT_DAYS]
        longest *= np.ceil(by_day[EFFORT_DAYS].sum(min_count=1)).fillna(1)
    days = shots.drop_duplicates("day").assign(
        # Rounded, so that shots sum to the very number that a daily file would have.
        **{name: by_day[name].sum(skipna=False).round(6).to_numpy() for name in masses},
        hours=hours.where(hours <= longest).to_numpy(),
        records=by_day.size().to_numpy(),
    )
    return pd.concat([rows[~shared], days]).sort_values("day", ignore_index=True)


def _with_periods(days: pd.DataFrame, periods_per_year: int, first_month: int) -> pd.DataFrame:
    """The dates are sorted, so each month is one run of rows."""
    dates = days["date"].to_numpy()
    if not dates.size:
        return days.assign(year=0, period=0)
    first, last = dates[[0, -1]].astype("datetime64[M]").astype(np.int64)
    months = np.arange(first, last + 2).astype("datetime64[M]")
    runs = np.diff(np.searchsorted(dates, months.astype(dates.dtype)))
    year, month = np.divmod(months[:-1].astype(np.int64) - (first_month - 1), 12)
    return days.assign(
        year=np.repeat(year + 1970, runs),
        period=np.repeat(month * periods_per_year // 12 + 1, runs),
    )
