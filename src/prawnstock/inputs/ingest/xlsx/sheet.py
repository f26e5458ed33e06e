"""A sheet's filled cells, as a list. Their number decides its memory, and not where they are."""

import string
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from prawnstock.inputs.ingest.xlsx.book import Book, Tab
from prawnstock.inputs.ingest.xlsx.formulas import STRUCK, Calculation, Formulas
from prawnstock.inputs.ingest.xlsx.markup import (
    Area,
    Stream,
    cell_name,
    column_number,
    is_set,
    namespace,
    rich_text,
)

_BATCH_CELLS = 50_000
_TYPES = ["n", "s", "str", "inlineStr", "b", "e", "d"]


@dataclass
class Sheet:
    cells: pd.DataFrame
    """`row`, `column`, `style`, `type`, `value` as it is stored, and the formulas' `marks`."""
    merged: list[Area]
    totals: list[Area]
    hidden_rows: list[int]
    """But for those in a folded group."""
    folded_rows: list[int]
    hidden_columns: list[range]
    filtered: bool
    calculation: Calculation


@dataclass
class _Gathered:
    addresses: list[str] = field(default_factory=list)
    styles: list[str] = field(default_factory=list)
    types: list[str] = field(default_factory=list)
    values: list[str | None] = field(default_factory=list)
    marks: dict[int, int] = field(default_factory=dict)

    def table(self) -> pa.Table:
        addresses, values = pa.array(self.addresses, pa.string()), pa.array(self.values, "string")
        letters = pc.ascii_rtrim(addresses, string.digits).dictionary_encode()
        columns = [column_number(text.upper()) for text in letters.dictionary.to_pylist()]
        marks = np.zeros(len(values), np.int8)
        marks[list(self.marks)] = list(self.marks.values())
        types = pc.index_in(pa.array(self.types, pa.string()), pa.array(_TYPES)).fill_null(2)
        table = {
            "row": pc.ascii_ltrim(addresses, string.ascii_letters).cast(pa.int32()),
            "column": pa.array(columns, pa.int16()).take(letters.indices),
            "style": pa.array(self.styles, pa.string()).cast(pa.int32()),
            "type": pa.DictionaryArray.from_arrays(types.cast(pa.int8()), _TYPES),
            "value": values,
            "marks": marks,
        }
        return pa.table(table).filter(pc.or_(pc.not_equal(values, "").fill_null(False), marks > 0))


class SheetReader:
    """Reads a sheet once."""

    def __init__(self, book: Book, tab: Tab) -> None:
        self._book, self._tab = book, tab
        self._stream = Stream(book.package.open(tab.part), "*/{*}sheetData")
        self._formulas = Formulas()
        self._row = 0
        self._hidden: list[int] = []
        self._folded: list[int] = []

    def start(self) -> pd.DataFrame | None:
        """The first few thousand cells, if it has any."""
        return next((table.to_pandas() for table in self._tables(2000) if len(table)), None)

    def whole(self, check_count: Callable[[int], None]) -> Sheet:
        tables, count = [], 0
        for table in self._tables(_BATCH_CELLS):
            tables.append(table)
            check_count(count := count + len(table))
        cells, rest = pa.concat_tables(tables).to_pandas(), self._stream.rest[0]
        cells = _mark_arrays(cells, self._formulas.arrays)
        stale = self._book.uncalculated or is_set(rest.find("{*}sheetCalcPr"), "fullCalcOnLoad")
        return Sheet(
            cells,
            [Area.of(cell.get("ref", "")) for cell in rest.iterfind("{*}mergeCells/{*}mergeCell")],
            self._book.totals(self._tab),
            self._hidden,
            self._folded,
            [
                range(int(column.get("min", 0)), int(column.get("max", 0)) + 1)
                for column in rest.iterfind("{*}cols/{*}col")
                if is_set(column, "hidden")
            ],
            rest.find("{*}autoFilter/{*}filterColumn") is not None,
            Calculation(stale, self._book.manual, self._formulas.samples, cells),
        )

    def _tables(self, size: int) -> Iterator[pa.Table]:
        gathered = _Gathered()
        for rows in self._stream:
            self._gather(rows, gathered)
            if len(gathered.values) >= size:
                yield gathered.table()
                gathered = _Gathered()
        yield gathered.table()

    def _gather(self, rows: Element, into: _Gathered) -> None:
        space, first = namespace(rows), len(into.values)
        cell_tag, value_tag, formula_tag = space + "c", space + "v", space + "f"
        cells = list(rows.iter(cell_tag))
        addresses = [cell.get("r", "") for cell in cells]
        unaddressed = "" in addresses
        for row in rows:
            self._row = int(row.get("r") or self._row + 1)
            if is_set(row, "hidden") or row.get("ht") == "0":
                folded = row.get("outlineLevel", "0") != "0"
                (self._folded if folded else self._hidden).append(self._row)
            if unaddressed:
                _address(row.findall(cell_tag), self._row)
        addresses = [cell.attrib["r"] for cell in cells] if unaddressed else addresses
        types = [cell.get("t", "n") for cell in cells]
        into.addresses += addresses
        into.styles += [cell.get("s") or "0" for cell in cells]
        into.types += types
        into.values += [cell.findtext(value_tag) for cell in cells]
        if next(rows.iter(formula_tag), None) is not None:
            for i, cell in enumerate(cells):
                if (formula := cell.find(formula_tag)) is not None:
                    into.marks[first + i] = self._formulas.marks(formula, addresses[i])
        if "inlineStr" in types:
            for i, cell in enumerate(cells):
                if types[i] == "inlineStr" and (item := cell.find(space + "is")) is not None:
                    into.values[first + i], struck = rich_text(item, space)
                    if struck:
                        into.marks[first + i] = STRUCK


def _address(cells: list[Element], row: int) -> None:
    """A cell with no address follows the one before it."""
    column = 0
    for cell in cells:
        given = cell.get("r")
        column = Area.of(given).left if given else column + 1
        cell.set("r", given or cell_name(row, column))


def _mark_arrays(cells: pd.DataFrame, arrays: list[tuple[Area, int]]) -> pd.DataFrame:
    if not arrays:
        return cells
    cells = cells.sort_values("row", kind="stable", ignore_index=True)
    rows, columns = cells["row"].to_numpy(np.int64), cells["column"].to_numpy()
    marks = cells["marks"].to_numpy(copy=True)
    for area, its_marks in arrays:
        part = slice(*rows.searchsorted([area.top, area.bottom + 1]))
        marks[part][(columns[part] >= area.left) & (columns[part] <= area.right)] |= its_marks
    return cells.assign(marks=marks)
