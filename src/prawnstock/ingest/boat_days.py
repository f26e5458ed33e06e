"""From logbook records to boat days: duplicates, overlapping files, conflicts and shots."""

import numpy as np
import pandas as pd

from prawnstock.errors import InputError
from prawnstock.ingest.account import CONFLICTING, DUPLICATE, Account
from prawnstock.ingest.area import Area
from prawnstock.ingest.specs import HOURS_PER_DAY
from prawnstock.schemas import Notes
from prawnstock.settings import IngestSettings
from prawnstock.wording import counted

# A file is taken to hold shots if more of its boat days than this have several rows.
SHOT_FILE_SHARE = 0.1
# Two files give the same catch for a day if they differ by no more than rounding would.
SAME_CATCH_KG, SAME_CATCH_SHARE = 0.5, 0.001
LONGEST_DAY_HOURS = HOURS_PER_DAY + 0.05  # the shots' hours are rounded


def boat_days(
    account: Account, area: Area, periods_per_year: int, settings: IngestSettings, notes: Notes
) -> pd.DataFrame:
    """One row for each vessel and date, or two if it fished both in and out of the region.

    The result does not depend on the order of the records, or on how they are split among files.
    """
    rows = account.rows
    moments = rows["date"].to_numpy()
    dates = moments.astype("datetime64[D]")
    vessels = rows["vessel"].array
    day = dates.astype(np.int64) * len(vessels.categories) + vessels.codes
    account.rows = rows.assign(
        date=dates.astype("datetime64[ms]"), time=(moments - dates).astype(np.int32), day=day
    )
    order = np.argsort(day)
    twin = np.diff(day[order]) == 0
    if twin.any():
        shared = np.zeros(len(day), bool)
        shared[order[1:][twin]] = shared[order[:-1][twin]] = True
        account.drop_duplicates(account.rows[shared])
        _settle(account, settings, notes)
        order = np.argsort(account.rows["day"].to_numpy())

    rows = (
        account.rows.drop(columns=["file", "line", "shot", "time"])
        .take(order)
        .reset_index(drop=True)
    )
    rows = rows.assign(
        **area.place(rows["latitude"].to_numpy(), rows["longitude"].to_numpy()), records=1
    )
    days = _sum_shots(rows) if twin.any() else rows
    account.ledger.change("Shots merged into their boat day", len(days) - len(rows), 0.0)
    return _with_periods(days.drop(columns="day"), periods_per_year)


def _settle(account: Account, settings: IngestSettings, notes: Notes) -> None:
    """Leave only days whose records can be summed."""
    declared = np.array([file.file.rows for file in account.files])
    several = account.rows.groupby(["file", "day"]).size().gt(1).groupby("file").mean()
    several = several.reindex(range(len(declared)), fill_value=0).to_numpy()
    kinds = np.where((declared == "auto") & (several > SHOT_FILE_SHARE), "shots", declared)

    rows, days = _shared_days(account, kinds)
    _drop_overlaps(account, rows[rows["day"].map(days["overlap"])])
    if settings.conflicts == "later_file":
        rows, days = _shared_days(account, kinds)
        rows = rows[~rows["day"].map(days["summable"])]
        _drop_conflicts(account, rows, rows["file"] < rows.groupby("day")["file"].transform("max"))
    if days["overlap"].any() or settings.conflicts == "later_file":
        rows, days = _shared_days(account, kinds)

    if days["presumed"].any():
        first = rows[rows["day"].map(days["presumed"])].head(1)
        notes.caution(
            "A file with one row a day has several for "
            f"{counted(days['presumed'].sum(), 'boat day')} (the first at "
            f"{account.place_of(first).iloc[0]}). They are summed as shots; if they are "
            "corrections, set rows: days."
        )
    rows = _in_value_order(rows[~rows["day"].map(days["summable"])], [])
    _drop_conflicts(account, rows, rows["day"].duplicated() | (settings.conflicts != "largest"))
    if settings.conflicts == "stop" and len(rows):
        raise InputError(
            f"{account.place_of(rows.head(1)).iloc[0]}: {counted(len(rows), 'record')} conflict, "
            "and ingest.conflicts is stop."
        )


def _shared_days(account: Account, kinds: np.ndarray) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The records that share a vessel and date, and for each such day what they amount to."""
    rows = account.rows[account.rows["day"].duplicated(keep=False)]
    # Midnight is how a date without a time is exported, so it identifies nothing.
    named = rows["shot"].notna() | (rows["time"] > 0)
    by_day = rows.assign(
        named=named,
        same_shot=named & rows.duplicated(["day", "shot", "time"], keep=False),
        of_shots=(kinds == "shots")[rows["file"]],
        of_days=(kinds == "days")[rows["file"]],
        timed=rows["hours"].notna(),
    ).groupby("day")
    every, some = (
        by_day[["named", "of_shots", "timed"]].all(),
        by_day[["same_shot", "of_days"]].any(),
    )
    could_be_shots = (by_day["hours"].sum() <= LONGEST_DAY_HOURS) & ~some.any(axis=1)
    known_shots = could_be_shots & (every["named"] | every["of_shots"])
    by_file = rows.groupby(["day", "file"])["catch_kg"].sum().groupby("day")
    one_file = by_file.size() == 1
    rounding = np.maximum(SAME_CATCH_KG, SAME_CATCH_SHARE * by_file.max())
    presumed = could_be_shots & ~known_shots & one_file & every["timed"]
    days = {
        "overlap": ~one_file & ~known_shots & (by_file.max() - by_file.min() <= rounding),
        "presumed": presumed,
        "summable": known_shots | presumed,
    }
    return rows, pd.DataFrame(days)


def _drop_overlaps(account: Account, rows: pd.DataFrame) -> None:
    """Of files that give the same catch for a day, keep the one with the most records of it."""
    if rows.empty:
        return
    detail = rows.groupby(["day", "file"])["day"].transform("size")
    kept = (
        _in_value_order(rows.assign(detail=detail), ["detail"])
        .drop_duplicates("day")
        .set_index("day")
    )
    repeats = rows[rows["file"] != rows["day"].map(kept["file"])]
    account.reject(
        repeats.index,
        DUPLICATE,
        "catch_kg",
        "repeats the day's catch of " + repeats["day"].map(account.place_of(kept)),
        "The files overlap, and the day is counted once.",
    )


def _drop_conflicts(account: Account, rows: pd.DataFrame, loses: pd.Series) -> None:
    account.reject(
        rows.index[loses],
        CONFLICTING,
        "catch_kg",
        "conflicts with the same vessel and date at " + account.rivals(rows, rows["day"]),
        "Keep the right record, or choose a policy in ingest.conflicts. If they are separate "
        "shots, number them in a column called shot.",
    )


def _in_value_order(rows: pd.DataFrame, first: list[str]) -> pd.DataFrame:
    """Each day's records, largest catch first; ties go by the other values, never by file order."""
    rest = [name for name in rows if name not in ("day", "file", "line", "catch_kg", *first)]
    keys = ["day", *first, "catch_kg", *rest]
    return rows.sort_values(keys, ascending=[True] + [False] * (len(keys) - 1))


def _sum_shots(rows: pd.DataFrame) -> pd.DataFrame:
    """A day takes its position and covariates from its largest catch. Hours need every shot's."""
    rows = rows.assign(day=2 * rows["day"] + rows["in_region"])
    shared = rows["day"].duplicated(keep=False)
    shots = _in_value_order(rows[shared], [])
    by_day = shots.groupby("day")
    days = shots.drop_duplicates("day").assign(
        # Rounded, so that shots sum to the very number that a daily file would have.
        catch_kg=by_day["catch_kg"].sum().round(6).to_numpy(),
        hours=by_day["hours"].sum(skipna=False).round(6).to_numpy(),
        records=by_day.size().to_numpy(),
    )
    return pd.concat([rows[~shared], days]).sort_values("day", ignore_index=True)


def _with_periods(days: pd.DataFrame, periods_per_year: int) -> pd.DataFrame:
    """The dates are sorted, so each month is one run of rows."""
    dates = days["date"].to_numpy()
    if not dates.size:
        return days.assign(year=0, period=0)
    months = np.arange(dates[0].astype("datetime64[M]"), dates[-1].astype("datetime64[M]") + 2)
    runs = np.diff(np.searchsorted(dates, months.astype(dates.dtype)))
    year, month = np.divmod(months[:-1].astype(np.int64), 12)
    return days.assign(
        year=np.repeat(year + 1970, runs),
        period=np.repeat(month * periods_per_year // 12 + 1, runs),
    )
