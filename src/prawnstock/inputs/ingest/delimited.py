"""Delimited text: its encoding, its separator and its rows."""

import codecs
import csv
import io
import re
import statistics
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from prawnstock.engine.settings.files import InputFile
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.header import (
    HEADER_ROWS,
    Cells,
    Wanted,
    header_names,
    is_footer,
    require_few_columns,
)
from prawnstock.inputs.settings import Limits

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_LINE = re.compile(rb"[^\r\n]*(?:\r\n|\r|\n|$)")
_HEAD_BYTES = 1 << 20
_BLOCK_BYTES = 1 << 17  # counted quickest while it is in the cache
_BATCH_ROWS = 50_000
_CUT_SHORT = "The file looks truncated: export or copy it again."


def read_delimited(data: bytes, file: InputFile, wanted: Wanted, limits: Limits) -> Cells:
    """The wanted columns of a CSV or TSV file."""
    data, encoding = _as_utf8(data, file)
    head = [m[0] for m in islice(_LINE.finditer(data, 0, _HEAD_BYTES), 2 * HEADER_ROWS)]
    if not re.search(rb"[^ \t\r\n,;]", data):
        raise InputError(f"{file.path}: the file is empty. Export it again.")

    candidates = []
    for separator in _SEPARATORS:
        rows = _head_rows(head, separator)
        best = wanted.best_row([row for _, row in rows])
        line, row = rows[best]
        candidates.append(((wanted.score(row), len(row)), separator, line, row))
    _, separator, header_line, header = max(candidates, key=lambda candidate: candidate[0])
    require_few_columns(len(header), file.path, limits.columns)
    if implied := wanted.implied_header(header):
        header, header_line = implied, header_line - 1
    positions = wanted.locate(header, header_line)

    body = memoryview(data)[sum(map(len, head[:header_line])) :]
    used = sorted({i for parts in positions.values() for i in parts})
    regular = _read_regular(body, separator, len(header), used)
    malformed: list[tuple[int, list[str]]] = []
    if regular is not None:
        columns, lines = regular, header_line + 1 + np.arange(len(regular[used[0]]))
    else:
        # Some exports add or omit empty cells at the end of every row; one row that does is askew.
        below = [
            len(row) for line, row in _head_rows(head, separator) if line > header_line and row
        ]
        widths = {n for n in (len(header), statistics.mode(below or [0])) if n > used[-1]}
        rows_ = _rows(body, separator, len(header), widths, header_line, file.path, malformed)
        columns, lines = _gather(rows_, used)
    return Cells(
        columns={name: [columns[i] for i in parts] for name, parts in positions.items()},
        headers=header_names(header, positions),
        lines=lines,
        read_as=f"{encoding} text with {_SEPARATORS[separator]}",
        usual_mark={",": ".", ";": ","}.get(separator),
        open_ended=data[-1] not in b"\r\n",
        malformed=malformed,
        width=len(header),
    )


def _as_utf8(data: bytes, file: InputFile) -> tuple[bytes, str]:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), file.encoding)
    start = data[:2000]
    if encoding is None and start[1::2].count(0) > len(start) / 4:
        encoding = "utf-16-le"
    elif encoding is None and start[::2].count(0) > len(start) / 4:
        encoding = "utf-16-be"
    if encoding is None and data.isascii():
        encoding = "utf-8"
    else:
        for attempt in [encoding] if encoding else ["utf-8", "cp1252"]:
            try:
                data, encoding = data.decode(attempt).encode(), attempt
                break
            except UnicodeError as error:
                at = getattr(error, "start", 0)
        else:
            line = data.count(b"\n", 0, at) + 1
            advice = _CUT_SHORT if at >= len(data) - 3 else "Save it as UTF-8, or set its encoding."
            raise InputError(
                f"{file.path}, line {line}: this is not {encoding or 'UTF-8 or Windows-1252'} "
                f"text. {advice}"
            )
    if b"\0" in data:
        raise InputError(
            f"{file.path}: this is not a text table, or it is damaged: it holds zero bytes. "
            "Export it as CSV, TSV, xlsx or parquet."
        )
    # DOS programs end a file with Ctrl-Z.
    return data.removesuffix(b"\x1a"), str(encoding).removesuffix("-sig")


def _head_rows(head: list[bytes], separator: str) -> list[tuple[int, list[str]]]:
    """The first rows, each with the line on which it ends."""
    lines = (line.decode(errors="ignore") for line in head)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows = []
    try:
        for row in islice(reader, HEADER_ROWS):
            rows.append((reader.line_num, row))
    except csv.Error:
        pass  # an enormous cell; the header may still be above it
    return rows or [(1, [])]


def _read_regular(
    body: memoryview, separator: str, width: int, used: list[int]
) -> dict[int, pa.ChunkedArray] | None:
    """Arrow's fast reader, if each line is one full row. Anything else is left to `_rows`."""
    raw = np.frombuffer(body, np.uint8)
    while raw.size and raw[-1] in b"\r\n":
        raw = raw[:-1]
    names = [str(i) for i in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(pa.py_buffer(raw)),
            arrow_csv.ReadOptions(column_names=names),
            arrow_csv.ParseOptions(delimiter=separator),
            arrow_csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()),
                include_columns=[names[i] for i in used],
                check_utf8=False,
            ),
        )
    except pa.ArrowInvalid:
        return None
    whole: bytes = body.obj  # type: ignore[assignment]
    start = len(whole) - len(body)
    blocks = (raw[at : at + _BLOCK_BYTES] for at in range(0, raw.size, _BLOCK_BYTES))
    if table.num_rows != sum(np.count_nonzero(block == ord("\n")) for block in blocks) + 1:
        return None
    if b'"' in whole and (
        whole.count(b'"', start) % 2 or whole.find(f'{separator} "'.encode()) > 0
    ):
        return None
    return {i: table[names[i]] for i in used}


def _rows(
    body: memoryview,
    separator: str,
    width: int,
    widths: set[int],
    header_line: int,
    path: str,
    malformed: list[tuple[int, list[str]]],
) -> Iterator[tuple[int, list[str]]]:
    """Rows of the accepted widths, with their first lines; the rest go to `malformed`."""
    text = io.TextIOWrapper(io.BytesIO(body), "utf-8", newline="")
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        yield from text
        ended = True

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    line = header_line + 1
    unclosed = "a quotation mark opens a cell that is never closed"
    try:
        for row in reader:
            last = header_line + reader.line_num
            if ended or (last > line and _swallows_rows(row, separator, width)):
                raise InputError(
                    f"{path}, line {line}: {unclosed} on that line. Remove it; or, if this is the "
                    "end of the file, the file is truncated: export it again."
                )
            if len(row) in widths and not "".join(row[width:]).strip():
                yield line, row
            elif "".join(row).strip():
                malformed.append((line, row))
            line = last + 1
    except csv.Error:
        raise InputError(
            f"{path}, line {line}: a cell runs on for over {csv.field_size_limit():,} characters, "
            f"probably because {unclosed}. Correct that line."
        ) from None
    if malformed and malformed[-1][0] == line - 1 and body[-1] not in b"\r\n":
        cells = malformed[-1][1]
        if len(cells) < width and not is_footer(cells):
            raise InputError(
                f"{path}, line {line - 1}: the file ends in the middle of a row, after "
                f"{len(cells)} of {width} cells. {_CUT_SHORT}"
            )


def _swallows_rows(row: list[str], separator: str, width: int) -> bool:
    """Whether a cell holds what looks like the next row, as it does after a stray quote."""
    later_lines = [line for cell in row for line in cell.splitlines()[1:]]
    return any(
        line.count(separator) >= width - 2 and re.search(r"\d{2}", line) for line in later_lines
    )


def _gather(
    rows: Iterator[tuple[int, list[str]]], used: list[int]
) -> tuple[dict[int, pa.ChunkedArray], np.ndarray]:
    """In batches, so that a large file is never held as Python strings."""
    chunks: dict[int, list[pa.Array]] = {i: [] for i in used}
    lines = [np.empty(0, int)]
    while batch := list(islice(rows, _BATCH_ROWS)):
        lines.append(np.array([line for line, _ in batch]))
        for i in used:
            chunks[i].append(pa.array([row[i] for _, row in batch], pa.string()))
    return {i: pa.chunked_array(chunks[i], pa.string()) for i in used}, np.concatenate(lines)
