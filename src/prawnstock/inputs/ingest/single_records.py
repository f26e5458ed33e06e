"""From a logbook's rows to one record for each tow, day or trip of one boat."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import listed, quoted, roughly
from prawnstock.errors import InputError
from prawnstock.inputs.effort import EFFORT_DAYS, pooled_label
from prawnstock.inputs.fields import Spec
from prawnstock.inputs.ingest.account import FAULTY, Account
from prawnstock.inputs.ingest.clock import seconds_of_day
from prawnstock.inputs.ingest.file_spec import BOATS, RECORD, VERSION
from prawnstock.inputs.ingest.meaning import PART, SIBLING, UNWANTED
from prawnstock.inputs.ingest.reader import Records
from prawnstock.inputs.ingest.selection import matched_as
from prawnstock.inputs.ingest.shared_effort import shared_out
from prawnstock.inputs.ingest.undeclared import overlapping

REPLACED = "Records that a later version replaces"
NOT_WANTED = "Records that the settings leave out"
NONE_OF_THE_SPECIES = "Rows of days with none of the species"
JOINED = "Rows joined to another of their tow"
LONGEST_RECORD = pd.Timedelta(days=180)
# A pooled code's rows are queried if they last under this share of the fleet's usual day.
SHORT_FOR_A_DAY = 0.5
# Trips are queried if more of them than this overlap, whichever end their dates are.
MOST_OVERLAPPING = 0.1


def check_selections(spec: Spec, files: Sequence[Records], notes: Notes) -> str | None:
    """The reason to stop, if `where` leaves no row. A value that matches none is likely a slip."""
    tried: dict[str, bool] = {}
    for file in files:
        tried |= {name: found or tried.get(name, False) for name, found in file.tried.items()}
    spare = [file.rows.reindex(columns=[SIBLING, UNWANTED]).eq(1).any(axis=1) for file in files]
    if tried and all(own.all() for own in spare):
        return (
            f"{files[0].file.path}: no row is left by where and unless.{files[0].found} Correct "
            f"them under inputs.{spec.name}."
        )
    if unused := [name for name, found in tried.items() if not found]:
        notes.caution(
            f"In inputs.{spec.name}, no row matches {listed(unused)}. Check the spelling."
        )
    # A file may be listed more than once, for different rows.
    sheets = {(file.file.path, file.file.sheet): file.picked[1] for file in files}
    if (passed := sum(sheets.values()) - sum(file.picked[0] for file in files)) > 0:
        notes.note(
            f"The settings where and unless leave out the catch of {roughly(passed, 'row')} of "
            f"inputs.{spec.name}."
        )
    return None


def as_single_records(account: Account, notes: Notes) -> None:
    if VERSION in account.rows:
        _keep_latest(account, notes)
    if PART in account.rows:
        account.rows = account.rows.copy()  # its columns may be views that cannot be written
        _drop_other_days(account, notes)
        account.drop_duplicates(
            account.rows[account.rows[PART].notna() & _identified(account.rows)]
        )
        _share_trips(account)
        _join_parts(account)
    account.rows = account.rows.drop(columns=[name for name in account.rows if ":" in name])
    if any(file.file.pooled_vessels for file in account.files):
        _number_pooled_boats(account, notes)
    if EFFORT_DAYS in account.rows:
        _note_overlapping_trips(account, notes)


def _identified(rows: pd.DataFrame) -> pd.Series:
    """Whether an equal row must be a copy, and cannot be another tow."""
    return rows["shot"].notna() | (seconds_of_day(rows["date"].to_numpy()) > 0) | _trips(rows)


def _trips(rows: pd.DataFrame) -> pd.Series:
    return rows.reindex(columns=[EFFORT_DAYS])[EFFORT_DAYS].notna()


def _group(rows: pd.DataFrame, *keys: str | pd.Series) -> pd.Series:
    return rows.groupby(list(keys), dropna=False, observed=True, sort=False).ngroup()


def _keep_latest(account: Account, notes: Notes) -> None:
    """A version that is faulty, or is left out as a cancellation, still replaces those before."""
    faulty = [rows for item, rows in account.removed if item == FAULTY]
    rows = pd.concat([account.rows, *faulty])
    own = rows.reindex(columns=["shot", PART]).assign(date=rows["date"].dt.floor("D"))
    # The faulty rows were taken out before the vessels' leading zeros were.
    spelt, known = rows["vessel"].astype("category"), account.rows["vessel"].cat.categories
    own["vessel"] = spelt.map(lambda name: name if name in known else matched_as(name), "ignore")
    # A day's tows are told apart by their numbers, or else by their times.
    own["time"] = rows["date"].where(rows["shot"].isna())
    day = _group(own, "vessel", "date")
    if RECORD in rows:
        record = _records(account, rows, own["vessel"])
        own = own.mask(rows[RECORD].notna(), axis=0).assign(record=record)
    key = _group(own, *own)
    replaced = rows[VERSION] < rows[VERSION].groupby(key).transform("max")
    if RECORD not in rows:
        # A row that is sent again unchanged shows that a version is of a whole form.
        resent = replaced & rows.assign(key=key).duplicated(["key", "catch_kg"], keep=False)
        behind = ~replaced & (rows[VERSION] < rows[VERSION].groupby(day).transform("max"))
        if (behind & day.isin(day[resent])).any():
            notes.caution(
                "Some rows of the logbook are not in the later version of their day, and still "
                "count. If a version replaces a whole form, set record to the header that names it."
            )
    account.drop(replaced[account.rows.index].to_numpy(), REPLACED)
    account.drop(account.rows[UNWANTED].eq(1).to_numpy(), NOT_WANTED)


def _records(account: Account, rows: pd.DataFrame, vessels: pd.Series) -> pd.Series:
    """A number for each record. Vessels may each number their own, but none may use one twice."""
    named = rows[RECORD].notna()
    by_version = vessels[named].groupby(_group(rows[named], RECORD, VERSION))
    record = _group(rows, RECORD, *[vessels] * bool((by_version.nunique() > 1).any()))
    dates = rows.loc[named, "date"].groupby([record, rows[VERSION]])
    if len(reused := rows[named][dates.transform("max") - dates.transform("min") > LONGEST_RECORD]):
        raise InputError(
            f"{account.place_of(reused.head(1)).iloc[0]}: the record "
            f"{quoted(reused[RECORD].iloc[0])} has rows over {LONGEST_RECORD.days} days apart, so "
            "its number is used again, and a version would replace both. Give each record its own "
            "number, or remove record."
        )
    return record.where(named)


def _drop_other_days(account: Account, notes: Notes) -> None:
    rows = account.rows
    day = _group(rows, "vessel", rows["date"].dt.floor("D"))
    policy = np.array([file.file.unmatched_days for file in account.files])[rows["file"]]
    barren = rows[SIBLING].eq(1).groupby(day).transform("all").to_numpy()
    if (unsaid := barren & (policy == "auto")).any():
        notes.caution(
            f"On {roughly(day[unsaid].nunique(), 'boat day')} the logbook has only what where "
            "leaves out, so they are not counted. If those boats fished for this stock, its catch "
            "rate is too high: set unmatched_days: zero_catch. If not, set it to ignore."
        )
    account.drop(barren & (policy != "zero_catch"), NONE_OF_THE_SPECIES)


def _share_trips(account: Account) -> None:
    """A trip's rows may be of several places, so its effort is shared among them, by catch."""
    rows = account.rows
    own = rows[rows[PART].notna() & _trips(rows)]
    if own.empty:
        return
    for _, of_file in own.groupby("file"):
        for column in ("hours", EFFORT_DAYS):
            rows.loc[of_file.index, column] = shared_out(of_file, column)
    own = own.sort_values([PART, "catch_kg"])
    numbers = own.groupby(["file", "vessel", "date"], observed=True).cumcount().astype("str")
    numbers = own[PART].astype("str") + numbers
    rows.loc[own.index, PART] = None
    rows["shot"] = pd.Categorical(numbers.reindex(rows.index).fillna(rows["shot"].astype("str")))


def _join_parts(account: Account) -> None:
    """A tow's rows share its vessel, time, position and hours, and may share its number."""
    rows = account.rows
    own = rows[rows[PART].notna()]
    if own.empty:
        return
    keys = ["vessel", "date", *own.columns.intersection(["latitude", "longitude", "region"])]
    if own.duplicated(["vessel", "date", "shot", "file"])[own["shot"].notna()].any():
        keys.append("shot")
    # The hours may stand on one of a tow's rows alone, which is usually its first.
    hours = own["hours"].groupby(_group(own, *keys))
    own = own.assign(hours=hours.ffill().fillna(hours.bfill()))
    own = own.sort_values(["file", "catch_kg"], ascending=[True, False], kind="stable")
    alike = _group(own, *keys, "hours")
    tow = _group(own, alike, own.groupby([alike, own[PART]], observed=True).cumcount())
    later = tow.duplicated()
    for name in (field.name for field in account.spec.fields if field.kind == "kg"):
        total = own[name].groupby(tow).transform("sum", min_count=1)
        rows.loc[own.index, name] = total.round(6).mask(later, 0.0)
    rows.loc[own.index, "hours"] = own["hours"]
    account.drop(rows.index.isin(own.index[later]), JOINED)


def _number_pooled_boats(account: Account, notes: Notes) -> None:
    rows, vessels = account.rows, account.rows["vessel"].array
    known, pooled = np.array(list(map(matched_as, vessels.categories))), np.zeros(len(rows), bool)
    for number, file in enumerate(account.files):
        own = np.isin(known, list(map(matched_as, file.file.pooled_vessels)))
        pooled |= own[vessels.codes] & (rows["file"] == number).to_numpy()
    if not pooled.any():
        notes.caution("No row of the logbook has a code of pooled_vessels. Check the spelling.")
        return
    own = rows[pooled].sort_values([name for name in rows if name != "line"])
    boat = own.groupby(["file", "vessel", own["date"].dt.floor("D")], observed=True).cumcount() + 1
    labels = pd.Series(map(pooled_label, own["vessel"], boat), own.index, dtype="str")
    account.rows = rows.assign(
        vessel=pd.Categorical(labels.reindex(rows.index).fillna(rows["vessel"].astype("str")))
    )
    others = rows[~pooled]
    usual = others["hours"].groupby(_group(others, "vessel", others["date"].dt.floor("D"))).sum()
    if own["hours"].median() < SHORT_FOR_A_DAY * usual.median():
        notes.caution(
            "Each row of pooled_vessels counts as a boat day, but they are as short as single "
            "shots, so the effort is too high. Sum each boat's shots, or give each boat a code."
        )


def _note_overlapping_trips(account: Account, notes: Notes) -> None:
    of_one_boat = np.array([BOATS not in file.headers for file in account.files])
    rows = account.rows[_trips(account.rows) & of_one_boat[account.rows["file"]]].drop_duplicates(
        ["vessel", "date", "catch_kg"]
    )
    trips = rows.groupby(["vessel", "date"], observed=True, as_index=False)[EFFORT_DAYS].max()
    repeats = rows.duplicated(["vessel", "date", EFFORT_DAYS]) & (rows[EFFORT_DAYS] > 1)
    if (
        len(trips)
        and max(overlapping(trips, trips[EFFORT_DAYS]), repeats.mean()) > MOST_OVERLAPPING
    ):
        notes.caution(
            "Many trips of the logbook overlap others of their vessel, so days are counted twice. "
            "If a trip has a row for each area or species, set split_by; if the rows are single "
            "days, remove rows: trips and columns.days; if the lengths are in hours, set trip_unit."
        )
