"""Numbers with either decimal mark, and with or without thousands separators."""

import math
import re
from collections.abc import Iterable

# 1.234 is one number with a decimal point and another with a decimal comma.
LOOKS_GROUPED = r"[-+]?[1-9]\d{0,2}\.\d{3}"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+)"
    return re.compile(
        rf"[-+]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?", re.ASCII
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def parse_number(text: str, decimal: str) -> float:
    """NaN unless the text is a finite number with this decimal mark."""
    if not _PATTERNS[decimal].fullmatch(text):
        return math.nan
    number = float(text.translate(_TO_PLAIN[decimal]))
    return number if math.isfinite(number) else math.nan


def unmistakable(number: str) -> str:
    """A typed number's text, lengthened if need be so that it cannot be read as thousands."""
    return number + "0" if re.fullmatch(LOOKS_GROUPED, number) else number


def decimal_evidence(
    values: Iterable[str], counts: Iterable[int]
) -> tuple[str | None, bool, str | None]:
    """The mark that most rows can only be read with; whether those rows outnumber the ones that
    read either way; and a value that reads either way.
    """
    votes = {".": 0, ",": 0}
    either_way, undecided = None, 0
    for text, count in zip(values, counts, strict=True):
        if "." in text or "," in text:
            fits = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text)]
            if len(fits) == 1:
                votes[fits[0]] += count
            elif fits:
                either_way, undecided = either_way or text, undecided + count
    decided = None if votes["."] == votes[","] == 0 else max(votes, key=votes.__getitem__)
    return decided, max(votes.values()) > undecided, either_way
