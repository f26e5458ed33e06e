"""Several logbook records for one vessel and date: shots, copies or conflicts."""

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import counted, roughly
from prawnstock.errors import InputError
from prawnstock.inputs.effort import EFFORT_DAYS
from prawnstock.inputs.fields import HOURS_PER_DAY
from prawnstock.inputs.ingest.account import CONFLICTING, DUPLICATE, SUPERSEDED, Account

# A file is taken to hold shots if more of its boat days than this have several rows.
SHOT_FILE_SHARE = 0.1
# Two files give the same catch for a day if they differ by no more than rounding would.
SAME_CATCH_KG, SAME_CATCH_SHARE = 0.5, 0.001
LONGEST_DAY_HOURS = HOURS_PER_DAY + 0.05  # the shots' hours are rounded


def settle_repeats(account: Account, conflicts: str, notes: Notes) -> None:
    """Remove records until those that share a `day` can be summed."""
    declared = np.array([file.file.rows for file in account.files])
    _drop_copies_within_files(account, declared, notes)
    several = account.rows.groupby(["file", "day"]).size().gt(1).groupby("file").mean()
    several = several.reindex(range(len(declared)), fill_value=0).to_numpy()
    holds_shots = np.where(declared == "auto", several > SHOT_FILE_SHARE, declared == "shots")
    _drop_copies_between_files(account)

    rows = _classified(account, declared, holds_shots)
    if rows["overlap"].any():
        _drop_overlaps(account, rows[rows["overlap"]])
        rows = _classified(account, declared, holds_shots)
    if conflicts == "later_file":
        rows = rows[~rows["summable"]]
        earlier = rows["file"] < rows.groupby("day")["file"].transform("max")
        _drop_conflicts(account, rows, earlier, SUPERSEDED)
        rows = _classified(account, declared, holds_shots)

    if len(presumed := rows[rows["presumed"]]):
        notes.caution(
            f"Rows with no shot number or time are summed as shots on "
            f"{roughly(presumed['day'].nunique(), 'boat day')} (the first at "
            f"{account.place_of(presumed.head(1)).iloc[0]}). If they are shots, set rows: shots; "
            "if they are corrections, set version to the header that orders them, or rows: days."
        )
    rows = in_value_order(rows[~rows["summable"]])
    _drop_conflicts(account, rows, rows["day"].duplicated() | (conflicts != "largest"), CONFLICTING)
    if conflicts == "stop" and len(rows):
        raise InputError(
            f"{account.place_of(rows.head(1)).iloc[0]}: {counted(len(rows), 'record')} conflict, "
            "and ingest.conflicts is stop."
        )


def in_value_order(rows: pd.DataFrame, *first: str) -> pd.DataFrame:
    """Each day's records, largest catch first; ties go by the other values, never by file order."""
    rest = [name for name in rows if name not in ("day", "file", "line", "catch_kg", *first)]
    keys = ["day", *first, "catch_kg", *rest]
    return rows.sort_values(keys, ascending=[True] + [False] * (len(keys) - 1))


def _shared(account: Account) -> pd.DataFrame:
    return account.rows[account.rows["day"].duplicated(keep=False)]


def _named(rows: pd.DataFrame) -> pd.Series:
    """Whether a record says which shot it is. Midnight is how a date alone is exported."""
    return rows["shot"].notna() | (rows["time"] > 0)


def _drop_copies_within_files(account: Account, declared: np.ndarray, notes: Notes) -> None:
    """Two shots can be alike in every column, so unnamed rows of declared shots all count."""
    rows = _shared(account)
    rows = rows[_named(rows) | (declared[rows["file"]] != "shots")]
    dropped = account.drop_duplicates(rows.assign(own_file=rows["file"]))
    doubtful = dropped[~_named(dropped) & (2 * dropped["hours"] <= LONGEST_DAY_HOURS)]
    if len(doubtful := doubtful[declared[doubtful["file"]] == "auto"]):
        # In a file that was pasted twice, the line of the first would count the withheld rows too.
        notes.caution(
            f"Dropped as duplicates, though short enough to be equal shots: "
            f"{roughly(len(doubtful), 'row')}, which prawnstock check lists. If they are shots, "
            "set rows: shots."
        )


def _drop_copies_between_files(account: Account) -> None:
    """The copy that stays is in the file with the most records of its day."""
    rows = _shared(account)
    values = [name for name in rows if name not in ("file", "line")]
    alike = rows.groupby(["file", *values], dropna=False, observed=True).cumcount()
    rank = pd.DataFrame({"detail": -_records_in_file(rows), "path": account.paths_of(rows)})
    account.drop_duplicates(
        rows.assign(alike=alike).loc[rank.sort_values(list(rank), kind="stable").index]
    )


def _records_in_file(rows: pd.DataFrame) -> pd.Series:
    return rows.groupby(["day", "file"])["day"].transform("size")


def _classified(account: Account, declared: np.ndarray, holds_shots: np.ndarray) -> pd.DataFrame:
    """The records that share a day, marked with what that day amounts to. docs/logbooks.md has it
    as a table. A day that is neither `overlap` nor `summable` is a conflict.
    """
    rows = _shared(account)
    by_day = rows.assign(
        numbered=rows["shot"].notna(),
        timed=rows["time"] > 0,
        has_hours=rows["hours"].notna(),
        of_shots=holds_shots[rows["file"]],
        said_shots=(declared == "shots")[rows["file"]],
        said_days=(declared == "days")[rows["file"]],
        same_shot=_named(rows) & rows.duplicated(["day", "shot", "time"], keep=False),
    ).groupby("day")
    every = by_day[["numbered", "timed", "has_hours", "of_shots", "said_shots"]].all()
    distinct = ~by_day[["said_days", "same_shot"]].any().any(axis=1)
    fits = by_day["hours"].sum() <= LONGEST_DAY_HOURS

    per_file = rows.groupby(["day", "file"])["catch_kg"].agg(["sum", "size"]).groupby("day")
    least, most, one_file = per_file.min(), per_file.max(), per_file.size() == 1
    rounding = np.maximum(SAME_CATCH_KG, SAME_CATCH_SHARE * most["sum"])
    equal = ~one_file & (most["sum"] - least["sum"] <= rounding)
    # As many shots and as much catch in each file: the same day, exported twice.
    mirrored = equal & (least["size"] == most["size"]) & (least["size"] > 1) & (least["sum"] > 0)
    overlap = mirrored | (equal & ~(distinct & fits & (every["numbered"] | every["of_shots"])))

    told = every["timed"] | every["said_shots"]
    likely = told | every["of_shots"] | (one_file & every["has_hours"])
    unnumbered = fits & likely & (~equal | (most["sum"] == 0))
    summable = distinct & ~overlap & (every["numbered"] | unnumbered)
    if EFFORT_DAYS in rows:
        # Rows that repeat one trip's length are more likely its parts than two trips.
        lengths = by_day[EFFORT_DAYS]
        trips = lengths.count() == lengths.size()
        two = one_file & (every["numbered"] | (every["timed"] & (lengths.nunique() > 1)))
        summable = summable.where(lengths.count() == 0, trips & two & distinct & ~overlap)
    days = {
        "overlap": overlap,
        "summable": summable,
        "presumed": summable & ~told & ~every["numbered"],
    }
    return rows.join(pd.DataFrame(days, dtype=bool), on="day")


def _drop_overlaps(account: Account, rows: pd.DataFrame) -> None:
    """Of files that give the same catch for a day, keep the one with the most records of it."""
    kept = in_value_order(rows.assign(detail=_records_in_file(rows)), "detail")
    kept = kept.drop_duplicates("day").set_index("day")
    repeats = rows[rows["file"] != rows["day"].map(kept["file"])]
    account.reject(
        repeats.index,
        DUPLICATE,
        "catch_kg",
        "repeats the day's catch of " + repeats["day"].map(account.place_of(kept)),
        "The files overlap, and the day is counted once.",
    )


def _drop_conflicts(account: Account, rows: pd.DataFrame, loses: pd.Series, item: str) -> None:
    if rows.empty:
        return
    account.reject(
        rows.index[loses],
        item,
        "catch_kg",
        "conflicts with the same vessel and date at " + account.rivals(rows, rows["day"]),
        "Keep the right record, or choose a policy in ingest.conflicts. If they are separate "
        "shots, give each its own number in a column called shot. If they are nets, species, "
        "grades or areas, set split_by to that header; if corrections, version; if many boats, "
        "pooled_vessels.",
    )
