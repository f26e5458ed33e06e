"""The values of an ods or xlsb workbook. Calamine reads them, and shows nothing else."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import iterparse

import numpy as np
import pyarrow as pa
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from prawnstock.engine.wording import listed
from prawnstock.errors import InputError
from prawnstock.inputs.fields import Field
from prawnstock.inputs.ingest.header import (
    HEADER_ROWS,
    Cells,
    Wanted,
    header_names,
    require_few_columns,
)
from prawnstock.inputs.ingest.numbers import unmistakable
from prawnstock.inputs.ingest.remarks import Remarks, Source, fields_of
from prawnstock.inputs.ingest.sheets import choose_sheet, empty_sheet
from prawnstock.inputs.ingest.sizes import require_few_cells
from prawnstock.inputs.ingest.stored import duration_text
from prawnstock.inputs.ingest.xlsx.markup import cell_name
from prawnstock.inputs.settings import Limits

# Calamine fills the whole space from A1 to the furthest cell, at about 50 bytes a cell.
_MOST_EMPTY_CELLS = 2_000_000
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
# The numbers of records in [MS-XLSB] 2.3.2.
_ROW, _VALUES, _ERRORS = 0, range(2, 12), (3, 11)


class _Run(NamedTuple):
    """Filled cells that are alike, by the place of the last."""

    sheet: int
    row: int
    column: int
    cells: int
    error: bool


def read_ods(
    data: bytes, archive: zipfile.ZipFile, wanted: Wanted, remarks: Remarks, limits: Limits
) -> Cells:
    return _read(data, "ods", _ods_runs(archive), wanted, remarks, limits)


def read_xlsb(
    data: bytes, archive: zipfile.ZipFile, wanted: Wanted, remarks: Remarks, limits: Limits
) -> Cells:
    return _read(data, "xlsb", _xlsb_runs(archive), wanted, remarks, limits)


def _read(
    data: bytes, form: str, runs: Iterator[_Run], wanted: Wanted, remarks: Remarks, limits: Limits
) -> Cells:
    path = remarks.file.path
    with_errors = _survey(runs, path, limits)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    hidden = {
        sheet.name: sheet.visible != SheetVisibleEnum.Visible
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }

    heading = Source(remarks, "", Field("header", "prose"))

    def head(rows: list[list]) -> list[list[str]]:
        return [[_text(cell, heading) for cell in row] for row in rows]

    def score(name: str) -> int | None:
        rows = head(book.get_sheet_by_name(name).to_python(nrows=HEADER_ROWS))
        return max(map(wanted.score, rows), default=None)

    name = choose_sheet(hidden, score, remarks)
    rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    if not rows:
        raise empty_sheet(path, name)
    top = head(rows[:HEADER_ROWS])
    at = wanted.best_row(top)
    positions = wanted.locate(top[at], at + 1)
    used = [i for parts in positions.values() for i in parts]
    below = rows[at + 1 :] if with_errors else []
    records = [row for row in below if sum(row[i] != "" for i in used) >= len(used) / 2]

    def column(name: str, i: int) -> pa.ChunkedArray:
        source = Source(remarks, top[at][i], fields_of(wanted)[name])
        if any(row[i] == "" for row in records):
            remarks.caution(
                f"Empty cells in {source} may be errors such as #REF!, which the workbook holds. "
                "Save it as xlsx to have them listed."
            )
        texts = [_text(row[i], source) for row in rows[at + 1 :]]
        return pa.chunked_array([texts], pa.string())

    columns = {field: [column(field, i) for i in parts] for field, parts in positions.items()}
    remarks.note(
        f"Only the values of {path} are read. Save it as xlsx to have its formulas, hidden rows, "
        "merged cells and number formats checked."
    )
    return Cells(
        columns,
        header_names(top[at], positions),
        np.arange(at + 1, len(rows)) + 1,
        form,
        typed=True,
        cautions=remarks.cautions,
        notes=remarks.notes,
    )


def _survey(runs: Iterator[_Run], path: str, limits: Limits) -> bool:
    """Refuse what would fill the memory, before it is loaded. Says whether a cell is an error."""
    lowest: dict[int, _Run] = {}
    widest: dict[int, _Run] = {}
    filled, with_errors = 0, False
    for run in runs:
        filled, with_errors = filled + run.cells, with_errors or run.error
        if run.row >= lowest.get(run.sheet, run).row:
            lowest[run.sheet] = run
        if run.column >= widest.get(run.sheet, run).column:
            widest[run.sheet] = run
    spans = {sheet: lowest[sheet].row * widest[sheet].column for sheet in lowest}
    if sum(spans.values()) > _MOST_EMPTY_CELLS + 10 * filled:
        sheet = max(spans, key=spans.__getitem__)
        cells = sorted({cell_name(r.row, r.column) for r in (lowest[sheet], widest[sheet])})
        raise InputError(
            f"{path}, sheet {sheet}: it is nearly empty, but reaches to {listed(cells)}. "
            "Delete what has strayed there, or save the workbook as xlsx."
        )
    require_few_columns(max((r.column for r in widest.values()), default=0), path, limits.columns)
    require_few_cells(sum(spans.values()), path, limits)
    return with_errors


def _ods_runs(archive: zipfile.ZipFile) -> Iterator[_Run]:
    sheet, row = 1, 0
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == _TABLE + "table":
            sheet, row = sheet + 1, 0
        elif element.tag == _TABLE + "table-row":
            rows, column = int(element.get(_TABLE + "number-rows-repeated", 1)), 0
            row += rows
            for cell in element:
                columns = int(cell.get(_TABLE + "number-columns-repeated", 1))
                column += columns
                if _VALUE_TYPE in cell.attrib or _TABLE + "formula" in cell.attrib:
                    yield _Run(sheet, row, column, rows * columns, "error" in cell.attrib.values())
            element.clear()


def _xlsb_runs(archive: zipfile.ZipFile) -> Iterator[_Run]:
    for name in archive.namelist():
        part = re.fullmatch(r"xl/worksheets/(?!binaryIndex)[^/]*?(\d*)\.bin", name)
        content, at, row = archive.read(name) if part else b"", 0, 0
        while part and at < len(content):
            kind, at = _seven_bits(content, at)
            size, at = _seven_bits(content, at)
            place = int.from_bytes(content[at : at + 4], "little") + 1
            if kind == _ROW:
                row = place
            elif kind in _VALUES:
                yield _Run(int(part[1] or 0), row, place, 1, kind in _ERRORS)
            at += size


def _seven_bits(content: bytes, at: int) -> tuple[int, int]:
    """A number of one to four bytes, and the place after it."""
    number = 0
    for i in range(4):
        number |= (content[at + i] & 0x7F) << 7 * i
        if content[at + i] < 0x80:
            break
    return number, at + i + 1


def _text(cell: object, source: Source) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else unmistakable(repr(cell))
    if isinstance(cell, datetime.timedelta):
        return duration_text(np.array([cell.total_seconds()]), source)[0].as_py()
    if isinstance(cell, datetime.date):
        return cell.isoformat()
    return str(cell)
