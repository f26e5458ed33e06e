"""A parquet column as text, by its type and its metadata."""

import re
import uuid
from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from prawnstock.engine.wording import quoted
from prawnstock.inputs.ingest.clock import SECONDS_PER_DAY
from prawnstock.inputs.ingest.column import MissingCodes
from prawnstock.inputs.ingest.remarks import Source
from prawnstock.inputs.ingest.stated_units import check_units
from prawnstock.inputs.ingest.stored import (
    clock_text,
    duration_text,
    moment_text,
    number_text,
)

_UTC = re.compile(r"(?:Etc/)?(?:UTC|UCT|GMT(?:[-+]?0)?|Universal|Zulu)|Z|[-+]00:?00", re.IGNORECASE)
_PER_SECOND = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}
_SERIAL_OF_1970 = 25_569
_INTERVAL = pa.binary(12)


def column_text(
    column: pa.ChunkedArray, metadata: Mapping[bytes, bytes] | None, source: Source
) -> pa.ChunkedArray:
    """With "" for a null."""
    values = column.combine_chunks()
    if pa.types.is_dictionary(values.type):
        values = values.dictionary_decode()
    said = {
        key.decode(errors="replace").lower(): value.decode(errors="replace")
        for key, value in (metadata or {}).items()
    }
    if _is_number(values.type):
        _check_numbers(values, said, source)
    return pa.chunked_array([_text(values, source).fill_null("")])


def _text(values: pa.Array, source: Source) -> pa.Array:
    kind = values.type
    if isinstance(kind, pa.BaseExtensionType):
        if kind.extension_name == "arrow.uuid":
            codes = [code and str(uuid.UUID(bytes=code)) for code in values.storage.to_pylist()]
            return pa.array(codes, pa.string())
        return _text(values.storage, source)
    if pa.types.is_nested(kind):
        raise source.refusal(
            "each row holds a list, and not one value. Export a table with one value to a cell."
        )
    if pa.types.is_timestamp(kind):
        return _timestamps(values, source)
    if pa.types.is_time(kind):
        return clock_text(np.floor(_seconds(values)))
    if pa.types.is_duration(kind):
        return duration_text(_seconds(values), source)
    if kind == _INTERVAL and (source.counts_days or source.counts_hours):
        return duration_text(_interval_seconds(values, source), source)
    if pa.types.is_floating(kind) or pa.types.is_decimal(kind):
        return number_text(values)
    if "binary" in str(kind):
        return _decoded(values, source)
    return values.cast(pa.string())


def _is_number(kind: pa.DataType) -> bool:
    return pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind)


def _timestamps(values: pa.Array, source: Source) -> pa.Array:
    zone = values.type.tz
    if zone and _UTC.fullmatch(zone):
        return moment_text(values.cast(pa.timestamp(values.type.unit)), "Z")
    if zone and source.file.add_hours:
        source.remarks.caution(
            f"The times in {source} are read as local times of {quoted(zone)}, and add_hours "
            "moves them again. Remove it, unless that is not the fishery's time zone."
        )
    return moment_text(pc.local_timestamp(values) if zone else values)


def _seconds(values: pa.Array) -> np.ndarray:
    counts = values.cast(pa.int32() if values.type.bit_width == 32 else pa.int64())
    return counts.to_numpy(zero_copy_only=False) / _PER_SECOND[values.type.unit]


def _interval_seconds(values: pa.Array, source: Source) -> np.ndarray:
    """An SQL interval is three counts: of months, days and milliseconds."""
    packed = b"".join(values.fill_null(bytes(12)).to_pylist())
    months, days, milliseconds = np.frombuffer(packed, "<u4").reshape(-1, 3).T.astype(float)
    if months.any():
        raise source.refusal("its intervals count months, which differ in length. Export numbers.")
    seconds = days * SECONDS_PER_DAY + milliseconds / 1000
    return np.where(values.is_null().to_numpy(zero_copy_only=False), np.nan, seconds)


def _decoded(values: pa.Array, source: Source) -> pa.Array:
    """Older programs store text as bytes."""
    coded, given = values.cast(pa.binary()).dictionary_encode(), source.file.encoding
    for encoding in [given] if given else ["utf-8", "cp1252"]:
        try:
            texts = [value.decode(encoding).rstrip("\0") for value in coded.dictionary.to_pylist()]
        except UnicodeError:
            continue
        if all("".join(text.split()).isprintable() for text in texts):
            return pa.array(texts, pa.string()).take(coded.indices)
    raise source.refusal("it holds bytes that are not text. Export it as text, or set encoding.")


def _check_numbers(values: pa.Array, said: dict[str, str], source: Source) -> None:
    """The keys are those of the CF conventions, which tables converted from netCDF keep."""
    unit = said.get("units") or said.get("unit") or ""
    if source.field.kind != "date":
        check_units(source, [] if unit == "1" else [unit])
    elif " since " in unit:
        raise source.refusal(f"its numbers count {quoted(unit)}. Export them as dates.")
    elif 10_000 <= (pc.max(values.cast(pa.float64(), safe=False)).as_py() or 0) < _SERIAL_OF_1970:
        source.remarks.caution(
            f"The dates in {source} are plain numbers, which as spreadsheet serials all fall "
            "before 1970. If they count days from 1970, export them as dates."
        )
    for key, neutral in (("scale_factor", 1), ("add_offset", 0)):
        if said.get(key, "") not in MissingCodes([neutral]):
            raise source.refusal(
                f"its numbers are packed, with {key} {quoted(said[key])}. Export the unpacked "
                "values, without that key."
            )
    for key in ("_fillvalue", "missing_value"):
        code = MissingCodes([said.get(key, "")]).numbers
        if (
            code
            and np.isfinite(code[0])
            and said[key] not in MissingCodes(source.file.missing)
            and pc.any(pc.equal(number_text(values).cast(pa.float64()), code[0])).as_py()
        ):
            raise source.refusal(
                f"the file says that {said[key]} means that nothing was recorded. List it under "
                "missing."
            )
