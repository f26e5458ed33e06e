"""Faults in users' files: collected by the row, and reported all at once."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from prawnstock.engine.tables import TABLES
from prawnstock.engine.wording import counted, quoted
from prawnstock.errors import InputError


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
    """One line for each fault. Where there are too many, every kind of fault is still shown."""
    rank = rejected.groupby(["file", "column", "remedy"]).cumcount()
    shown = rejected.loc[rank.sort_values(kind="stable").index[:most].sort_values()]
    lines = []
    for fault in shown.itertuples():
        column = f", column {quoted(fault.column)}" if fault.column else ""
        value = quoted(fault.value) if fault.value else "the cell" if column else "the row"
        kept = " The row is kept without this value." if fault.set_aside == "value" else ""
        lines.append(
            f"{fault.file}, line {fault.line}{column}: {value} {fault.reason}. {fault.remedy}{kept}"
        )
    if more := len(rejected) - len(shown):
        lines.append(f"… and {counted(more, 'more fault')}; prawnstock check --export lists all.")
    return lines
