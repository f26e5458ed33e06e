"""A column of text, parsed once for each distinct value."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u2060\ufeff\u00ad"))
_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2212"), "-")
_MARKS = {ord("º"): "°", ord("˚"): "°", ord("′"): "'", ord("’"): "'", ord("″"): '"', ord("”"): '"'}


def tidy(text: str) -> str:
    """Text with one kind of space, dash and digit, and none of the padding that exports add."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_INVISIBLE | _DASHES | _MARKS))
    text = " ".join(text.split())
    # Exports write ="007" or '007 so that a spreadsheet keeps the text as it is.
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text[1:] if text.startswith("'") and text[1:2] in "-+0123456789" else text


class MissingCodes:
    """The codes for "not recorded". -9 also matches -9.0."""

    def __init__(self, codes: Sequence[str | int | float]) -> None:
        self._words = {"", *(tidy(str(code)).casefold() for code in codes)}
        self.numbers = [n for n in map(_number, self._words) if n is not None]

    def __contains__(self, text: str) -> bool:
        return text.casefold() in self._words or (
            bool(self.numbers) and _number(text.replace(",", ".")) in self.numbers
        )


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


@dataclass(frozen=True)
class Distinct:
    """A column's distinct values, tidied, with "" for a missing one."""

    values: list[str]
    index: np.ndarray
    """Which value each row has."""

    @classmethod
    def of(cls, column: pa.ChunkedArray, missing: MissingCodes) -> "Distinct":
        encoded = pc.dictionary_encode(column).combine_chunks()
        values = [tidy(value) for value in encoded.dictionary.to_pylist()]
        return cls(["" if v in missing else v for v in values], encoded.indices.to_numpy())

    @property
    def counts(self) -> np.ndarray:
        return np.bincount(self.index, minlength=len(self.values))

    @property
    def missing(self) -> np.ndarray:
        return self.spread([not value for value in self.values], bool)

    def spread(self, by_value: Sequence[object] | np.ndarray, dtype: object = float) -> np.ndarray:
        """A result for each distinct value, as a result for each row."""
        return np.array(by_value, dtype)[self.index]  # type: ignore[call-overload]


def plain_numbers(
    column: pa.ChunkedArray, missing: MissingCodes
) -> tuple[np.ndarray, np.ndarray] | None:
    """The values and where they are missing, if every cell is empty or as a program writes it."""
    empty = pc.equal(column, "")
    try:
        filled = pc.if_else(empty, None, column) if pc.any(empty).as_py() else column
        values = pc.cast(filled, pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None
    absent = empty.to_numpy() | np.isin(values, missing.numbers)
    if not (np.isfinite(values) | absent).all():
        return None
    values = values if values.flags.writeable else values.copy()
    values[absent] = np.nan
    return values, absent
