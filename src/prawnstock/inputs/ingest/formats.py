"""Open a file of any supported format, which is told from its first bytes."""

import gzip
import io
import zlib
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from prawnstock.engine.settings.files import InputFile
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.delimited import read_delimited
from prawnstock.inputs.ingest.header import Cells, Wanted, header_names, require_few_columns
from prawnstock.inputs.ingest.numbers import LOOKS_GROUPED
from prawnstock.inputs.ingest.sizes import (
    BYTES_PER_MB,
    require_few_cells,
    require_small_content,
    require_small_file,
)
from prawnstock.inputs.ingest.workbook import read_workbook
from prawnstock.inputs.settings import Limits


def read_bytes(path: str, study: Path, limits: Limits) -> bytes:
    """A file's content, if it is within the size limit."""
    try:
        require_small_file((study / path).stat().st_size, path, limits)
        return (study / path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: it cannot be read: {error.strerror}.") from None


def read_cells(data: bytes, file: InputFile, wanted: Wanted, limits: Limits) -> Cells:
    """The wanted columns, as text."""
    if data.startswith(b"\x1f\x8b"):
        data = _gunzip(data, file.path, limits)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{file.path}: this is an old (xls) or password-protected workbook. Save it as xlsx."
        )
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, file, wanted, limits)
    if data.startswith(b"PAR1"):
        return _read_parquet(data, file, wanted, limits)
    return read_delimited(data, file, wanted, limits)


def _gunzip(data: bytes, path: str, limits: Limits) -> bytes:
    try:
        # Measured first and kept only then, so that a refused file takes no memory.
        size = 0
        with gzip.open(io.BytesIO(data)) as stream:
            while block := stream.read(BYTES_PER_MB):
                size += len(block)
                require_small_content(size, path, limits)
        return gzip.decompress(data)
    except (EOFError, gzip.BadGzipFile, zlib.error):
        raise InputError(
            f"{path}: this gzip file is truncated or damaged. Export or copy it again."
        ) from None


def _read_parquet(data: bytes, file: InputFile, wanted: Wanted, limits: Limits) -> Cells:
    """A line is the row's number, counted from 1."""
    try:
        parquet = pq.ParquetFile(pa.BufferReader(data))
        meta, names = parquet.metadata, parquet.schema_arrow.names
        require_few_columns(len(names), file.path, limits.columns)
        positions = wanted.locate(names, None)
        used = sorted({names[i] for parts in positions.values() for i in parts})
        require_few_cells(meta.num_rows * len(used), file.path, limits)
        groups = range(meta.num_row_groups)
        require_small_content(
            sum(meta.row_group(i).total_byte_size for i in groups), file.path, limits
        )
        # One long text, stored once and repeated in every row, is small until it is expanded.
        size, batches = 0, []
        for batch in parquet.iter_batches(batch_size=8192, columns=used):
            batches.append(batch)
            size += batch.nbytes
            require_small_content(size, file.path, limits)
        schema = pa.schema([parquet.schema_arrow.field(name) for name in used])
        table = pa.Table.from_batches(batches, schema)
        columns = {
            field: [_text(table[names[i]]) for i in parts] for field, parts in positions.items()
        }
    except (pa.ArrowException, OSError) as error:
        raise InputError(
            f"{file.path}: this parquet file is truncated, damaged or has a column that is not "
            f"plain values ({str(error).splitlines()[0]}). Export it again."
        ) from None
    return Cells(
        columns, header_names(names, positions), np.arange(meta.num_rows) + 1, "parquet", typed=True
    )


def _text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    if pa.types.is_timestamp(column.type) and column.type.tz:
        column = pc.local_timestamp(column)
    if pa.types.is_floating(column.type):
        column = pc.if_else(pc.is_nan(column), None, column)
    text = pc.cast(column, pa.string())
    if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
        text = pc.replace_substring_regex(text, f"^({LOOKS_GROUPED})$", r"\10")
    return pc.fill_null(text, "")
