"""Every column of a file as the reader sees it, before any is known to be anything."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from prawnstock.engine.settings.files import InputFile
from prawnstock.engine.wording import quoted
from prawnstock.errors import InputError
from prawnstock.inputs.fields import Field, Kind, Spec
from prawnstock.inputs.ingest.column import tidy
from prawnstock.inputs.ingest.formats import read_bytes, read_cells
from prawnstock.inputs.ingest.header import Wanted, plain
from prawnstock.inputs.ingest.values import FileParser
from prawnstock.inputs.settings import Limits

SAMPLE_ROWS = 2000
# A column is of a kind if this share of its filled cells can be read as one.
_MOST = 0.8
_NOT_RECORDED = ("NA", "N/A", "NaN", "NULL", "None", "-", "--", ".", "?")


class _Everything(Wanted):
    """Takes every named column. The header is the first row with the most words."""

    def __init__(self, file: InputFile, left_out: Collection[str]) -> None:
        super().__init__(Spec("", []), file)
        self._left_out = left_out

    def score(self, row: Sequence[str]) -> int:
        return sum(plain(cell)[:1].isalpha() for cell in row)

    def locate(self, row: Sequence[str], line: int | None) -> dict[str, list[int]]:
        named = {i: plain(cell) for i, cell in enumerate(row) if plain(cell)}
        if 2 * self.score(row) <= len(named) or len(named) < 2:
            raise InputError(
                f"{self._path}: no row names its columns. Give it a header, with one column for "
                "each thing recorded, such as vessel, date and catch."
            )
        first = {name: i for i, name in reversed(named.items())}
        found = {row[i].strip(): [i] for i in sorted(first.values())}
        self.header = [header for header in found if header not in self._left_out]
        self.spec.fields[:] = [Field(header, "prose") for header in self.header]
        return {header: found[header] for header in self.header}


@dataclass(frozen=True, eq=False)
class Glimpse:
    """A column, by a sample of its filled cells."""

    header: str
    texts: pd.Series
    numbers: pd.Series | None
    """Those that are numbers, if most are. So too for the others."""
    dates: pd.Series | None
    latitudes: pd.Series | None
    longitudes: pd.Series | None
    missing: list[str]
    """The words that it has for "not recorded"."""

    @property
    def example(self) -> str:
        return self.texts.iloc[0] if len(self.texts) else ""


@dataclass(frozen=True)
class Reading:
    """Some columns, typed."""

    rows: pd.DataFrame
    doubts: list[str]
    """Why some of them are not among the rows: each needs a setting."""


class Preview:
    """One file."""

    def __init__(self, file: InputFile) -> None:
        limits = Limits()
        data = read_bytes(file.path, Path(), limits)
        self.unreadable: dict[str, str] = {}
        """The columns that the reader refuses, each with its reason. They may not be needed."""
        while True:
            wanted = _Everything(file, self.unreadable)
            try:
                self._cells = read_cells(data, file, wanted, limits)
                break
            except InputError as error:
                named = [h for h in wanted.header if f", column {quoted(h)}:" in str(error)]
                if not named or len(wanted.header) <= 2:
                    raise
                self.unreadable[named[0]] = str(error)
        self._file = file.model_copy(update={"missing": list(_NOT_RECORDED)})
        self.rows, self.read_as = self._cells.lines.size, self._cells.read_as
        if not self.rows:
            raise InputError(
                f"{file.path}: the file has a header and no rows. Export it again with its data."
            )
        sample = np.random.default_rng(0).permutation(self.rows)[:SAMPLE_ROWS]
        self._sample = np.union1d(sample, [0])
        self.columns = {header: self._glimpse(header) for header in self._cells.columns}

    def read(
        self, wanted: Mapping[Field, Sequence[str]], sample: bool = False, **settings: Any
    ) -> Reading:
        """Each field from the columns with these headers, under some settings of the file."""
        columns = {
            field.name: [self._cells.columns[header][0] for header in headers]
            for field, headers in wanted.items()
        }
        at = self._sample if sample else slice(None)
        if sample:
            columns = {name: [part.take(at) for part in parts] for name, parts in columns.items()}
        names = {field.name: " + ".join(headers) for field, headers in wanted.items()}
        cells = replace(self._cells, columns=columns, headers=names, lines=self._cells.lines[at])
        parser = FileParser(cells, list(wanted), self._file.model_copy(update=settings))
        rows = pd.DataFrame({name: column.values for name, column in parser.parse().items()})
        return Reading(rows, parser.faults)

    def _glimpse(self, header: str) -> Glimpse:
        def read(kind: Kind, **settings: Any) -> pd.Series:
            rows = self.read({Field("value", kind): [header]}, True, **settings).rows
            return rows["value"].dropna() if "value" in rows else pd.Series(dtype=float)

        def first_of(readings: Iterable[pd.Series]) -> pd.Series | None:
            return next((own for own in readings if len(own) >= max(1, _MOST * len(texts))), None)

        def angles(axis: Kind, most: int) -> pd.Series | None:
            return first_of([read(axis).loc[lambda own: own.abs() <= most]])

        texts = read("prose").astype("str")
        written = set(map(tidy, self._cells.columns[header][0].unique()[:SAMPLE_ROWS].to_pylist()))
        codes = {code.casefold() for code in _NOT_RECORDED}
        return Glimpse(
            header,
            texts,
            first_of(read("number", decimal=mark) for mark in ".,"),
            first_of(read("date", date_format=order) for order in ("day_first", "month_first")),
            angles("latitude", 90),
            angles("longitude", 360),
            sorted(text for text in written if text.casefold() in codes),
        )
