"""Dates. One format is decided for a whole column; a value in any other is not read."""

import contextlib
import datetime
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from prawnstock.engine.settings.files import DATE_ORDERS
from prawnstock.engine.wording import quoted

Moment = datetime.datetime | None
FIRST_YEAR, LAST_YEAR = 1900, 2200
# One order of day and month is accepted if the other explains at most this share of the rows
# that tell them apart. Those few are typing errors; more would mean that the column is a mixture.
MOST_IN_ANOTHER_ORDER = 0.05

_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_ZONE = r"(?:z|utc|[-+]\d\d(?::?\d\d)?)"
_TIME = rf"(?:[ t:,]+(\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)? ?([ap])?(?:\.?m\.?)? ?{_ZONE}?)?"
_GAP = r"(?:[-/.,] ?| )"
_NUMERIC = re.compile(rf"{_WEEKDAY}(\d{{1,4}}){_GAP}(\d\d?){_GAP}(\d{{1,4}})\.?{_TIME}", re.ASCII)
_COMPACT = re.compile(rf"(\d{{4}})(\d\d)(\d\d)(?:\.0)?{_TIME}", re.ASCII)
_DAY = r"(\d{1,4})(?:st|nd|rd|th)?"
_NAME_SECOND = re.compile(
    rf"{_WEEKDAY}{_DAY}{_GAP}?([a-z]{{3,9}})\.?{_GAP}?(\d{{1,4}}){_TIME}", re.ASCII
)
_NAME_FIRST = re.compile(
    rf"{_WEEKDAY}([a-z]{{3,9}})\.?{_GAP}{_DAY}{_GAP}(\d{{2,4}}){_TIME}", re.ASCII
)
_PLAIN_ISO = re.compile(r"(?:19|20)\d\d-\d\d-\d\d", re.ASCII)
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?", re.ASCII)
_SERIAL_ZERO = datetime.datetime(1899, 12, 30)
_POSITIONS = {"day_first": (2, 1, 0), "month_first": (2, 0, 1), "year_first": (0, 1, 2)}


class UndecidedDates(ValueError):
    """The column's format cannot be told from its values."""

    def __init__(self, message: str, example: int) -> None:
        super().__init__(message)
        self.example = example
        """The position of a value that shows it."""


@dataclass(frozen=True)
class Dates:
    """A column's values, NaT where they do not fit its format."""

    moments: np.ndarray
    format: str


def parse_dates(
    values: Sequence[str], counts: np.ndarray, setting: str, century_from: int
) -> Dates:
    """Read distinct values, of which `counts` says how many rows have each."""
    if "%" in setting:
        return Dates(_array([_by_pattern(v, setting, century_from) for v in values]), setting)
    if all(map(_PLAIN_ISO.fullmatch, values)):
        with contextlib.suppress(ValueError):  # an impossible day; the general way will find it
            return Dates(np.array(values, "datetime64[s]"), "year first")
    shapes = [_shape(value.lower()) for value in values]
    rows: Counter[str] = Counter()
    for (family, _), count in zip(shapes, counts, strict=True):
        rows[family] += int(count) if family else 0
    family = max(sorted(rows), key=rows.__getitem__, default="")

    def read(reader: Callable[[Sequence], Moment]) -> np.ndarray:
        return _array(
            [reader(parts) if parts and kind == family else None for kind, parts in shapes]
        )

    if family == "serial":
        return Dates(read(_from_serial), "spreadsheet serial numbers")
    orders = {
        "year": ["year_first"],
        "name first": ["month_first"],
        "name second": ["day_first", "year_first"],
    }.get(family, list(DATE_ORDERS))
    orders = [setting] if setting in orders else orders
    readings = {o: read(partial(_from_parts, order=o, century_from=century_from)) for o in orders}
    order = _decide(readings, values, counts)
    names = "month names, " if family.startswith("name") else ""
    return Dates(readings[order], names + order.replace("_", " "))


def _shape(text: str) -> tuple[str, Sequence | None]:
    """A value's family of formats, and its three date parts followed by its time parts."""
    if match := _NUMERIC.fullmatch(text) or _COMPACT.fullmatch(text):
        return "year" if len(match[1]) == 4 else "numeric", match.groups()
    if match := _NAME_SECOND.fullmatch(text):
        return "name second", match.groups()
    if match := _NAME_FIRST.fullmatch(text):
        return "name first", match.groups()
    return ("serial", [text]) if _SERIAL.fullmatch(text) else ("", None)


def _decide(readings: dict[str, np.ndarray], values: Sequence[str], counts: np.ndarray) -> str:
    valid = {order: ~np.isnat(moments) for order, moments in readings.items()}
    best = max(readings, key=lambda order: counts[valid[order]].sum())
    for rival in readings:
        if rival == best:
            continue
        only_best, only_rival = valid[best] & ~valid[rival], valid[rival] & ~valid[best]
        differ = valid[best] & valid[rival] & (readings[best] != readings[rival])
        if "year_first" in (best, rival):
            # Most dates with a two-digit year can be read year first, but scatter over decades.
            spans = [_years_spanned(readings[order]) for order in (best, rival)]
            if counts[only_best].sum() > counts[only_rival].sum() or spans[0] < spans[1]:
                continue
            if best != "year_first" and spans[0] == spans[1]:
                continue
        elif only_best.any():
            if counts[only_rival].sum() > max(
                1, MOST_IN_ANOTHER_ORDER * counts[only_best].sum()
            ) or (counts[only_rival].sum() == counts[only_best].sum()):
                example = int(only_rival.argmax())
                raise UndecidedDates(
                    f"the column mixes two formats: {quoted(values[example])} can only be "
                    f"{rival.replace('_', ' ')}, and {quoted(values[only_best.argmax()])} only "
                    f"{best.replace('_', ' ')}. Put each format in a file of its own, or export "
                    "the dates as YYYY-MM-DD.",
                    example,
                )
            if counts[only_best].sum() >= MOST_IN_ANOTHER_ORDER * counts[differ].sum():
                continue
        if differ.any():
            example = int(differ.argmax())
            one, other = (readings[o][example].astype(datetime.datetime) for o in (best, rival))
            raise UndecidedDates(
                f"{quoted(values[example])} could be {one.day} {one:%B %Y} or {other.day} "
                f"{other:%B %Y}, and too few other rows settle it. Set date_format to {best} or "
                f"{rival}.",
                example,
            )
    return best


def _years_spanned(moments: np.ndarray) -> int:
    return np.unique(moments[~np.isnat(moments)].astype("datetime64[Y]")).size


def _from_parts(parts: Sequence[str], order: str, century_from: int) -> Moment:
    year, month, day = (parts[i] for i in _POSITIONS[order])
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    hour, minute, second = (int(part or 0) for part in parts[3:6])
    if parts[6]:
        hour = hour % 12 + (12 if parts[6] == "p" else 0)
    names = [n for n, name in enumerate(_MONTHS, 1) if month.isalpha() and name.startswith(month)]
    try:
        full_year = _in_century(int(year), century_from) if len(year) == 2 else int(year)
        return datetime.datetime(
            full_year, names[0] if names else int(month), int(day), hour, minute, second
        )
    except ValueError:
        return None


def _from_serial(parts: Sequence[str]) -> Moment:
    return _SERIAL_ZERO + datetime.timedelta(
        seconds=round(86400 * float(parts[0].replace(",", ".")))
    )


def _by_pattern(text: str, pattern: str, century_from: int) -> Moment:
    if text.isdigit() and re.fullmatch(r"(%[dmyY])+", pattern):
        # A spreadsheet drops the leading zero, and 1041995 would then read as 10 April.
        text = text.zfill(len(pattern) + 2 * ("%Y" in pattern))
    try:
        moment = datetime.datetime.strptime(text, pattern).replace(tzinfo=None)
        if "%y" in pattern:
            return moment.replace(year=_in_century(moment.year % 100, century_from))
    except (ValueError, re.error):
        return None
    return moment


def _in_century(two_digits: int, century_from: int) -> int:
    return century_from + (two_digits - century_from) % 100


def _array(moments: Sequence[Moment]) -> np.ndarray:
    plausible = [m if m and FIRST_YEAR <= m.year <= LAST_YEAR else None for m in moments]
    return np.array(plausible, dtype="datetime64[s]")
