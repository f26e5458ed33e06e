"""Faults in users' files: collected by the row, and reported all at once."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from prawnstock.engine.tables import TABLES
from prawnstock.engine.wording import counted, listed, quoted
from prawnstock.errors import InputError

# Up to this many faults of one kind have a line each.
_MOST_APART = 3
_LINES_NAMED = 8


class Problems:
    """The rows of `ingest/rejected`, and the faults that stop the run."""

    def __init__(self) -> None:
        self._frames: list[pd.DataFrame] = []
        self.fatal: list[str] = []

    def add(
        self,
        file: ArrayLike,
        lines: ArrayLike,
        column: str,
        values: ArrayLike,
        reason: ArrayLike,
        remedy: str,
        set_aside: str = "row",
    ) -> None:
        """Record a fault on some lines. `reason` continues a sentence that the value begins."""
        if np.size(lines):
            fields = (file, lines, column, values, reason, remedy, set_aside)
            plain = [field if isinstance(field, str) else np.asarray(field) for field in fields]
            names = TABLES["ingest/rejected"].columns
            self._frames.append(pd.DataFrame(dict(zip(names, plain, strict=True))))

    def extend(self, faults: pd.DataFrame) -> None:
        """Take over another collection's table."""
        if len(faults):
            self._frames.append(faults)

    def table(self) -> pd.DataFrame:
        """Every fault so far, in the order of the files."""
        if not self._frames:
            return TABLES["ingest/rejected"].empty()
        table = pd.concat(self._frames, ignore_index=True).astype({"value": "str"})
        return table.sort_values(["file", "line"], kind="stable", ignore_index=True)


class RefusedInputs(InputError):
    """The inputs cannot be used. `rejected` has every faulty row that was found."""

    def __init__(self, causes: Iterable[str], rejected: pd.DataFrame) -> None:
        self.causes, self.rejected = list(causes), rejected
        super().__init__("\n".join([*describe(rejected, 10), *self.causes]))


def describe(rejected: pd.DataFrame, most: int) -> list[str]:
    """A line for each fault, or one for many of a kind. There are `most` lines at most."""
    kind = rejected["reason"].str.replace(r"\d[\d,.]*", "", regex=True)
    kinds = rejected.groupby(["file", "column", "remedy", "set_aside", kind], sort=False)
    count, rank = kinds["line"].transform("size"), kinds.cumcount()
    rank = rank[(count <= _MOST_APART) | (rank == 0)]
    shown = rank.sort_values(kind="stable").index[:most].sort_values()
    number, lines, told = kinds.ngroup(), [], 0
    for fault in rejected.loc[shown].itertuples():
        column = f", column {quoted(fault.column)}" if fault.column else ""
        value = quoted(fault.value) if fault.value else "the cell" if column else "the row"
        kept = " The row is kept without this value." if fault.set_aside == "value" else ""
        many = count[fault.Index] > _MOST_APART
        others = _the_others(rejected[number == number[fault.Index]].iloc[1:]) if many else ""
        told += count[fault.Index] if many else 1
        lines.append(
            f"{fault.file}, line {fault.line}{column}: {value} {fault.reason}. "
            f"{fault.remedy}{kept}{others}"
        )
    if more := len(rejected) - told:
        lines.append(f"… and {counted(more, 'more fault')}; prawnstock check --export lists all.")
    return lines


def _the_others(faults: pd.DataFrame) -> str:
    lines = [*map(str, faults["line"][:_LINES_NAMED]), *["others"] * (len(faults) > _LINES_NAMED)]
    values = faults["value"].value_counts()
    usual = ""
    if values.size and values.index[0] and values.iloc[0] > len(faults) / 2:
        usual = f", {'all' if values.size == 1 else 'most'} with {quoted(values.index[0])}"
    return f" So too {len(faults):,} more{usual}: lines {listed(lines)}."
