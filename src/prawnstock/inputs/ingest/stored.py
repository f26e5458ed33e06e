"""Numbers, times and durations that a file stores as such, as the text that the parsers read."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from prawnstock.inputs.ingest.clock import SECONDS_PER_DAY, SECONDS_PER_HOUR
from prawnstock.inputs.ingest.numbers import LOOKS_GROUPED
from prawnstock.inputs.ingest.remarks import Source


def number_text(numbers: pa.Array) -> pa.Array:
    """The fewest digits that give each number back in its own precision. NaN is null."""
    if pa.types.is_float16(numbers.type):  # Arrow would print it as the wider type does
        numbers = pa.array(numbers.to_numpy(zero_copy_only=False).astype(str).astype(float))
    if pa.types.is_floating(numbers.type):
        values = numbers.to_numpy(zero_copy_only=False)
        whole = (values == np.trunc(values)) & (np.abs(values) < 2**63)
        text = pc.if_else(  # a long code must not gain an exponent
            whole,
            pa.array(np.where(whole, values, 0).astype(np.int64)).cast(pa.string()),
            pa.array(values, mask=whole | np.isnan(values)).cast(pa.string()),
        )
    else:
        text = numbers.cast(pa.string())
    return pc.replace_substring_regex(text, f"^({LOOKS_GROUPED})$", r"\10")


def moment_text(moments: pa.Array, zone: str = "") -> pa.Array:
    """ISO dates, with their times and `zone` unless all are at midnight."""
    moments = pc.floor_temporal(moments, unit="second").cast(pa.timestamp("s"))
    if pc.all(pc.equal(moments, pc.floor_temporal(moments, unit="day"))).as_py():
        return moments.cast(pa.date32()).cast(pa.string())
    return pc.binary_join_element_wise(moments.cast(pa.string()), zone, "")


def clock_text(seconds: np.ndarray) -> pa.Array:
    """As 19:30:00. NaN is null."""
    distinct, index = np.unique(np.round(seconds), return_inverse=True)
    texts = [
        None if np.isnan(s) else f"{s // 3600:02.0f}:{s // 60 % 60:02.0f}:{s % 60:02.0f}"
        for s in distinct.tolist()
    ]
    return pa.array(texts, pa.string()).take(index)


def duration_text(seconds: np.ndarray, source: Source) -> pa.Array:
    """In days if the column counts days, as a time if it tells one, and otherwise in hours."""
    if source.tells_time:
        return clock_text(seconds)
    unit = SECONDS_PER_DAY if source.counts_days else SECONDS_PER_HOUR
    return number_text(pa.array(np.round(seconds, 3) / unit))
