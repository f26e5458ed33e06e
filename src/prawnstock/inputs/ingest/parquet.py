"""A parquet file, read by the types and metadata of its columns."""

import base64
import json
from collections.abc import Iterator
from pathlib import PurePath
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from prawnstock.engine.settings.files import InputFile
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.header import (
    Cells,
    Wanted,
    header_names,
    plain,
    require_few_columns,
)
from prawnstock.inputs.ingest.parquet_types import column_text
from prawnstock.inputs.ingest.remarks import Remarks, Source, fields_of
from prawnstock.inputs.ingest.sizes import require_few_cells, require_small_content
from prawnstock.inputs.settings import Limits

_NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__"


def read_parquet(data: bytes, file: InputFile, wanted: Wanted, limits: Limits) -> Cells:
    """The wanted columns. A line is the row's number, counted from 1."""
    remarks = Remarks(file)
    try:
        parquet = pq.ParquetFile(
            pa.BufferReader(data),
            coerce_int96_timestamp_unit="ms",  # in nanoseconds, 9999-12-31 wraps round to 1816
            page_checksum_verification=True,
        )
        rows = parquet.metadata.num_rows
        stored = [(top.name, leaf) for top in parquet.schema_arrow for leaf in _leaves(top)]
        unstored = _unstored(parquet, file.path, {plain(leaf.name) for _, leaf in stored})
        names = [*(leaf.name for _, leaf in stored), *unstored]
        require_few_columns(len(names), file.path, limits.columns)
        positions = wanted.locate(names, None)
        used = {i for parts in positions.values() for i in parts}
        require_few_cells(rows * len(used), file.path, limits)
        tops = sorted({stored[i][0] for i in used if i < len(stored)})
        table, zones = _load(parquet, tops, file.path, limits), _int96_zones(parquet)

        def column(field: str, i: int) -> pa.ChunkedArray:
            name = names[i]
            if i >= len(stored):
                return pa.chunked_array([_spread(unstored[name], rows)])
            values = table[name]
            if name in zones:
                values = values.cast(pa.timestamp("ms", zones[name]))
            source = Source(remarks, name, fields_of(wanted)[field])
            return column_text(_with_periods(values, stored[i][1]), stored[i][1].metadata, source)

        columns = {field: [column(field, i) for i in parts] for field, parts in positions.items()}
    except (pa.ArrowException, OSError, ValueError, LookupError) as error:
        raise InputError(
            f"{file.path}: this parquet file is truncated, damaged or has a column that is not "
            f"plain values ({str(error).splitlines()[0]}). Export it again."
        ) from None
    return Cells(
        columns,
        header_names(names, positions),
        np.arange(rows) + 1,
        "parquet",
        typed=True,
        cautions=remarks.cautions,
        notes=remarks.notes,
    )


def _leaves(field: pa.Field) -> Iterator[pa.Field]:
    """The members of a structure are columns, named as position.latitude."""
    if pa.types.is_struct(field.type):
        for member in field.flatten():
            yield from _leaves(member)
    else:
        yield field


def _unstored(parquet: pq.ParquetFile, path: str, taken: set[str]) -> dict[str, str | range]:
    """Columns with no data: folders such as year=2020, and an even index that pandas describes."""
    columns: dict[str, str | range] = {}
    for folder in PurePath(path).parent.parts:
        name, equals, value = map(unquote, folder.partition("="))
        if name and equals:
            columns[name] = "" if value == _NULL_PARTITION else value
    for index in (parquet.schema_arrow.pandas_metadata or {}).get("index_columns", []):
        if isinstance(index, dict) and index.get("kind") == "range" and index.get("name"):
            values = range(index["start"], index["stop"], index["step"])
            if len(values) == parquet.metadata.num_rows:  # not so in a part of the table
                columns[str(index["name"])] = values
    return {name: values for name, values in columns.items() if plain(name) not in taken}


def _spread(values: str | range, rows: int) -> pa.Array:
    if isinstance(values, str):
        return pa.repeat(values, rows)
    return pa.array(np.arange(values.start, values.stop, values.step)).cast(pa.string())


def _load(parquet: pq.ParquetFile, names: list[str], path: str, limits: Limits) -> pa.Table:
    meta = parquet.metadata
    stated = sum(meta.row_group(i).total_byte_size for i in range(meta.num_row_groups))
    require_small_content(stated, path, limits)
    # One long text, stored once and repeated in every row, is small until it is expanded.
    size, batches = 0, []
    for batch in parquet.iter_batches(batch_size=8192, columns=names):
        batches.append(batch)
        size += batch.nbytes
        require_small_content(size, path, limits)
    table = pa.Table.from_batches(batches) if batches else parquet.schema_arrow.empty_table()
    while any(map(pa.types.is_struct, table.schema.types)):
        table = table.flatten()
    return table


def _int96_zones(parquet: pq.ParquetFile) -> dict[str, str | None]:
    """The old timestamps have no zone. Arrow notes it apart, Impala keeps local times, and Spark
    and Hive store instants in UTC.
    """
    names = [column.path for column in parquet.schema if column.physical_type == "INT96"]
    if names and (noted := (parquet.metadata.metadata or {}).get(b"ARROW:schema")):
        schema = pa.ipc.read_schema(pa.py_buffer(base64.b64decode(noted)))
        leaves = [leaf for top in schema for leaf in _leaves(top) if leaf.name in names]
        return {leaf.name: leaf.type.tz for leaf in leaves if pa.types.is_timestamp(leaf.type)}
    return {} if "impala" in parquet.metadata.created_by.lower() else dict.fromkeys(names, "UTC")


def _with_periods(values: pa.ChunkedArray, field: pa.Field) -> pa.ChunkedArray:
    """pandas stores a period as a count from 1970. Arrow knows the type only once it is used."""
    metadata = field.metadata or {}
    if getattr(field.type, "extension_name", "") == "pandas.period":
        frequency, values = field.type.freq, values.cast(pa.int64())
    elif metadata.get(b"ARROW:extension:name") == b"pandas.period":
        frequency = json.loads(metadata[b"ARROW:extension:metadata"])["freq"]
    else:
        return values
    frequency = "Y" + frequency[1:] if frequency.startswith("A-") else frequency  # before 2.2
    counts = values.fill_null(pd.NaT.value).to_numpy()
    periods = pd.PeriodIndex.from_ordinals(counts, freq=frequency)
    return pa.chunked_array([pa.array(periods.astype("str"), pa.string(), from_pandas=True)])
