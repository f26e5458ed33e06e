"""A digest of a table's content, which no choice of the parquet writer affects."""

import hashlib

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc


def content_digest(table: pa.Table) -> str:
    """SHA-256 over each column's name, type, nulls and little-endian values, in order."""
    digest = hashlib.sha256(f"{table.num_rows} rows".encode())
    for name, column in zip(table.column_names, table.columns, strict=True):
        is_text = pa.types.is_string(column.type) or pa.types.is_large_string(column.type)
        digest.update(f"\0{name}\0{'text' if is_text else column.type}\0".encode())
        digest.update(np.packbits(pc.is_null(column).to_numpy()).tobytes())
        values = column.drop_null().combine_chunks()
        if is_text:
            values = values.cast(pa.large_string())
            digest.update(pc.binary_length(values).to_numpy().astype("<i8", copy=False).data)
            whole = pa.LargeListArray.from_arrays([0, len(values)], values)
            digest.update(pc.binary_join(whole, pa.scalar("", pa.large_string()))[0].as_buffer())
        else:
            numbers = values.to_numpy(zero_copy_only=False)
            digest.update(
                numbers.astype(numbers.dtype.newbyteorder("<"), copy=False).view(np.uint8).data
            )
    return digest.hexdigest()
