"""Cells as text, by their types and number formats."""

import datetime
from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from prawnstock.inputs.fields import Field
from prawnstock.inputs.ingest.clock import SECONDS_PER_DAY
from prawnstock.inputs.ingest.column import MissingCodes
from prawnstock.inputs.ingest.quantities import KG_PER
from prawnstock.inputs.ingest.remarks import Source
from prawnstock.inputs.ingest.sizes import require_small_content
from prawnstock.inputs.ingest.stated_units import check_units
from prawnstock.inputs.ingest.stored import (
    clock_text,
    duration_text,
    moment_text,
    number_text,
)
from prawnstock.inputs.ingest.xlsx.book import Book
from prawnstock.inputs.ingest.xlsx.formulas import STRUCK
from prawnstock.inputs.ingest.xlsx.number_formats import Look
from prawnstock.inputs.settings import Limits

_DAYS_FROM_1900_TO_1904 = 1462
_SERIAL_OF_1970, _SERIAL_OF_10000 = 25_569, 2_958_466
_SHOWN_AS_THOUSANDS = {"t": "kg", "kt": "t"}


class Values:
    """Turns the cells of one workbook into text."""

    def __init__(self, book: Book, limits: Limits) -> None:
        self._book, self._limits = book, limits
        self._size = 0

    def text(self, cells: pd.DataFrame, source: Source) -> pa.Array:
        """Of each cell, as a CSV file would best hold it."""
        pieces = [(np.empty(0, int), pa.array([], pa.string()))]
        for kind, at in cells.groupby("type", observed=True).indices.items():
            stored = pa.array(cells["value"].iloc[at], pa.string())
            stored = stored.combine_chunks() if isinstance(stored, pa.ChunkedArray) else stored
            if kind == "n":
                numbers = _numbers(stored)
                for look, part in self._looks(cells["style"].to_numpy()[at], numbers):
                    shown = self._shown(numbers[part], look, source)
                    pieces.append((at[part], pc.coalesce(shown, stored.filter(part))))
            else:
                pieces.append((at, self._other(kind, stored, source)))
        places, texts = zip(*pieces, strict=True)
        return pa.concat_arrays(texts).take(np.argsort(np.concatenate(places))).fill_null("")

    def struck(self, cells: pd.DataFrame) -> np.ndarray:
        """Which cells are struck through, wholly or in part."""
        styles = [n for n in cells["style"].unique() if self._book.style(n).struck]
        struck = (cells["style"].isin(styles) | (cells["marks"] & STRUCK > 0)).to_numpy(copy=True)
        shared = (cells["type"] == "s").to_numpy()
        if shared.any() and self._book.strings[1].any():
            struck[shared] |= self._book.strings[1][cells["value"][shared].astype(int)]
        return struck

    def check_formats(self, cells: pd.DataFrame, source: Source, heading_unit: str) -> None:
        """Report a format that shows another number or unit than the one that is read."""
        field, remarks = source.field, source.remarks
        styles = cells["style"][cells["type"] == "n"].unique()
        looks = {self._book.style(style).positive for style in styles}
        units = {heading_unit} if field.kind in KG_PER else set()
        for look in looks:
            if look.scale == 1:
                units.add(look.unit)
            elif field.kind in KG_PER and look.scale == 0.001 and look.unit in _SHOWN_AS_THOUSANDS:
                units.add(_SHOWN_AS_THOUSANDS[look.unit])
            elif look.scale < 1 or field.kind in KG_PER or source.counts_hours:
                # Kilograms that are shown as tonnes are read rightly.
                read_as = field.kind in KG_PER and (source.file.mass_unit or field.kind)
                sound = look.scale < 1 and read_as in ("kg", False)
                (remarks.note if sound else remarks.caution)(
                    f"The format of {source} shows {look.scale:g} times each stored number. The "
                    f"stored number is read{f', as {read_as}' if read_as else ''}."
                    + ("" if sound else " Check that, and remove the format.")
                )
        check_units(source, units)
        if self._book.from_1904 and field.kind == "date":
            words = self.text(cells[cells["type"] != "n"], source)
            if pc.any(pc.match_substring_regex(words, r"^\s*[1-5]\d{4}([.,]\d+)?\s*$")).as_py():
                remarks.caution(
                    f"Serial numbers that are stored as text in {source} are counted from 1900, "
                    "but the workbook counts its dates from 1904. Store them as dates."
                )

    def _looks(self, styles: np.ndarray, numbers: np.ndarray) -> Iterator[tuple[Look, np.ndarray]]:
        keys, index = np.unique(2 * styles.astype(int) + (numbers < 0), return_inverse=True)
        looks = [
            style.negative if key % 2 else style.positive
            for key in keys.tolist()
            for style in [self._book.style(key // 2)]
        ]
        for look in set(looks):
            yield look, np.array([other == look for other in looks])[index]

    def _shown(self, numbers: np.ndarray, look: Look, source: Source) -> pa.Array:
        field, text = source.field, number_text(pa.array(numbers))
        real = np.isfinite(numbers) & ~np.isin(numbers, MissingCodes(source.file.missing).numbers)
        if look.kind == "duration":
            real &= numbers >= 0
            shown = duration_text(np.where(real, numbers, 0) * SECONDS_PER_DAY, source)
        elif look.kind == "moment":
            real &= (numbers >= 0) & (numbers < _SERIAL_OF_10000 - _DAYS_FROM_1900_TO_1904)
            shown = self._moments(np.where(real, numbers, 0), field)
        elif look.hemisphere and field.kind in ("latitude", "longitude"):
            shown = pc.binary_join_element_wise(text, look.hemisphere, " ")
        elif look.digits > 1 and (source.is_label or source.tells_time):
            real &= (numbers >= 0) & (numbers == np.trunc(numbers))
            shown = pc.utf8_lpad(text, look.digits, "0")
        elif field.kind == "date" and "%" not in source.file.date_format:
            real &= (numbers >= 10_000) & (numbers < 100_000)  # a date that has lost its format
            shown = self._moments(np.where(real, numbers, 0), field)
        else:
            return text
        return pc.if_else(real, shown, text)

    def _moments(self, serials: np.ndarray, field: Field) -> pa.Array:
        seconds = np.round(serials * SECONDS_PER_DAY).astype(np.int64)
        # The 1900 system counts a 29 February that never was.
        late = _DAYS_FROM_1900_TO_1904 if self._book.from_1904 else serials < 60
        moments = seconds + (late - _SERIAL_OF_1970) * SECONDS_PER_DAY
        text = moment_text(pa.array(moments, pa.timestamp("s")))
        # A time with no date. A day's hours may reach 24:00.
        alone = seconds < SECONDS_PER_DAY + (field.name == "hours")
        return pc.if_else(alone, clock_text(np.where(alone, seconds, 0)), text)

    def _other(self, kind: str, stored: pa.Array, source: Source) -> pa.Array:
        if kind == "s":
            strings, numbers = self._book.strings[0], stored.cast(pa.int64())
            # One long text, stored once and used in every row, is small until it is expanded.
            self._size += pc.sum(pc.binary_length(strings).take(numbers)).as_py() or 0
            require_small_content(self._size, source.file.path, self._limits)
            return strings.take(numbers).cast(pa.string())
        if kind == "b":
            return pc.if_else(pc.is_in(stored, pa.array(["0", "false"])), "False", "True")
        if kind == "d":
            coded = stored.dictionary_encode()
            texts = [_iso(text, source) for text in coded.dictionary.to_pylist()]
            return pa.array(texts, pa.string()).take(coded.indices)
        return stored


def _numbers(stored: pa.Array) -> np.ndarray:
    """NaN where a program has written text without saying so."""
    try:
        return stored.cast(pa.float64()).to_numpy(zero_copy_only=False)
    except pa.ArrowInvalid:
        return pd.to_numeric(stored.to_pandas(), errors="coerce").to_numpy(float)


def _iso(text: str, source: Source) -> str:
    """The strict form of the standard writes dates, times and durations out."""
    try:
        if text.startswith("P"):
            return duration_text(np.array([pd.Timedelta(text).total_seconds()]), source)[0].as_py()
        if text[:10] in ("1899-12-30", "1899-12-31") or text[:3].endswith(":") or text[:1] == "T":
            time = pd.Timedelta(text.rpartition("T")[2].removesuffix("Z"))
            return clock_text(np.array([time.total_seconds()]))[0].as_py()
        moment = datetime.datetime.fromisoformat(text) + datetime.timedelta(seconds=0.5)
    except (ValueError, OverflowError):
        return text
    return moment.isoformat(" ", "seconds").removesuffix(" 00:00:00")
