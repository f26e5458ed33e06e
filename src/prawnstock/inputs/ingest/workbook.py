"""A sheet of an xlsx workbook."""

import datetime
import io
import re
import zipfile
import zlib

import numpy as np
import pyarrow as pa
from python_calamine import CalamineError, CalamineWorkbook

from prawnstock.engine.settings.files import InputFile
from prawnstock.engine.wording import listed, quoted
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.header import (
    HEADER_ROWS,
    Cells,
    Wanted,
    header_names,
    require_few_columns,
)
from prawnstock.inputs.ingest.numbers import unmistakable
from prawnstock.inputs.ingest.sizes import require_few_cells, require_small_content
from prawnstock.inputs.settings import Limits

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br=["\']([A-Z]{1,9})(\d{1,12})["\'][^>]*?(?<!/)>')


def read_workbook(data: bytes, file: InputFile, wanted: Wanted, limits: Limits) -> Cells:
    """The wanted columns of one sheet. A line is the sheet's row number."""
    try:
        _check_size(data, file.path, limits)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        name = _choose_sheet(workbook, file)
        rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    except (
        zipfile.BadZipFile,
        zlib.error,
        CalamineError,
        NotImplementedError,
        RuntimeError,
    ) as error:
        raise InputError(
            f"{file.path}: this is not a readable xlsx workbook ({error}). If it is truncated or "
            "damaged, export it again; if it is a zip archive, unpack it."
        ) from None
    if not rows:
        raise InputError(f"{file.path}: the sheet {quoted(name)} is empty. Export it again.")
    head = [[_text(cell) for cell in row] for row in rows[:HEADER_ROWS]]
    at = wanted.best_row(head)
    positions = wanted.locate(head[at], at + 1)

    def column(i: int) -> pa.ChunkedArray:
        return pa.chunked_array([[_text(row[i]) for row in rows[at + 1 :]]], pa.string())

    return Cells(
        columns={field: [column(i) for i in parts] for field, parts in positions.items()},
        headers=header_names(head[at], positions),
        lines=np.arange(at + 1, len(rows)) + 1,
        read_as="xlsx",
        typed=True,
    )


def _check_size(data: bytes, path: str, limits: Limits) -> None:
    """Before loading: one far-off cell makes the reader fill all the space up to it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        require_small_content(sum(item.file_size for item in archive.infolist()), path, limits)
        for name in archive.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                continue
            letters, last_row = {b""}, 0
            for cell in _FILLED_CELL.finditer(archive.read(name)):
                letters.add(cell[1])
                last_row = max(last_row, int(cell[2]))
            furthest = max(letters, key=lambda column: (len(column), column))
            columns = sum((c - 64) * 26**i for i, c in enumerate(reversed(furthest)))
            require_few_columns(columns, path, limits.columns)
            require_few_cells(columns * last_row, path, limits)


def _choose_sheet(workbook: CalamineWorkbook, file: InputFile) -> str:
    names = workbook.sheet_names
    if file.sheet is None:
        chosen = [name for name in names if workbook.get_sheet_by_name(name).height] or names[:1]
        fault = "the workbook has several sheets"
    else:
        chosen = [
            name for name in names if name.strip().casefold() == file.sheet.strip().casefold()
        ]
        fault = f"there is no sheet {quoted(file.sheet)}"
    if len(chosen) != 1:
        raise InputError(f"{file.path}: {fault}. Set sheet to one of {listed(map(quoted, names))}.")
    return chosen[0]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else unmistakable(repr(cell))
    if isinstance(cell, datetime.timedelta):
        return _text(cell / datetime.timedelta(hours=1))
    if isinstance(cell, datetime.date):
        return cell.isoformat()
    return str(cell)
