"""Which index each row of `inputs.abundance` belongs to, and whether that index is of one kind."""

import re
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path

from prawnstock.engine.wording import quoted
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.account import FAULTY, Account
from prawnstock.inputs.ingest.column import tidy
from prawnstock.inputs.ingest.header import plain
from prawnstock.inputs.ingest.reader import Records

_PERCENT = re.compile(r"%|per\W?cent|pct", re.IGNORECASE)


def finish_abundance(account: Account) -> None:
    _require_plain_meanings(account.files)
    account.drop_blank("value", "Rows with no value given")
    rows, names = account.rows, dict(enumerate(map(_own_name, account.files)))
    series = rows["series"].astype("str").fillna(rows["file"].map(names).astype("str"))
    account.reject(
        rows.index[series.isna()], FAULTY, "series", "has no value", "Name the row's index."
    )
    # Names match whatever their case, as other labels do, and keep one of their spellings.
    series = series.dropna()
    account.rows = account.rows.assign(
        series=series.groupby(series.str.casefold()).transform("min")
    )
    rows = account.rows
    mixed = rows["period"].isna() & rows["period"].notna().groupby(rows["series"]).transform("any")
    account.reject(
        rows.index[mixed],
        FAULTY,
        "year",
        "has no period, as other rows of its index have",
        "Give its period. Values of whole years need a series of their own.",
    )


def _own_name(records: Records) -> str | None:
    """A file with no column of series is one, named by its column of values, sheet or path."""
    if "series" in records.headers:
        return None
    header, file = records.headers["value"], records.file
    stem = Path(file.path.removesuffix(".gz")).stem
    return tidy(header if plain(header) != "value" else file.sheet or stem)


def _require_plain_meanings(files: Sequence[Records]) -> None:
    for records in files:
        if _PERCENT.search(header := records.headers.get("cv", "")):
            raise InputError(
                f"{records.file.path}, column {quoted(header)}: the header suggests percentages. "
                "Give each CV as a proportion, 0.2 for 20%, and rename the column."
            )
    for one, other in combinations(files, 2):
        apart = (one.file.path, one.file.sheet) != (other.file.path, other.file.sheet)
        name = _own_name(one)
        if apart and name and name.casefold() == (_own_name(other) or "").casefold():
            raise InputError(
                f"{one.file.path} and {other.file.path} would both be the index {quoted(name)}, "
                "with one catchability. Give each a column called series: with one name if they "
                "are one index, and two if not."
            )
        cv, differ = one.headers.get("cv"), one.headers["value"] != other.headers["value"]
        meant = "cv" in one.file.columns and "cv" in other.file.columns
        if not apart and differ and cv and cv == other.headers.get("cv") and not meant:
            raise InputError(
                f"{one.file.path}, column {quoted(cv)}: it would serve both "
                f"{quoted(one.headers['value'])} and {quoted(other.headers['value'])}. Rename it, "
                "and give that header as columns.cv for each index that it belongs to."
            )
