"""Small phrases shared by error messages, notes and the report."""

import json
import re
from collections.abc import Iterable
from difflib import SequenceMatcher, get_close_matches

_PERIOD_NAMES = {1: "year", 2: "half-year", 4: "quarter", 12: "month", 52: "week"}


def counted(number: float, noun: str) -> str:
    """'1 row', '2,300 rows'."""
    figure = f"{number:,.0f}" if float(number).is_integer() else f"{number:,g}"
    return f"{figure} {noun}{'' if number == 1 else 's'}"


def listed(items: Iterable[object]) -> str:
    """'a', 'a and b', 'a, b and c'."""
    words = [str(item) for item in items]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def year_ranges(years: Iterable[int]) -> str:
    """'1980-1983 and 1990'."""
    runs: list[list[int]] = []
    for year in sorted({int(year) for year in years}):
        if runs and year == runs[-1][-1] + 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return listed(run[0] if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


def period_name(periods_per_year: int) -> str:
    """What one time step is called."""
    return _PERIOD_NAMES.get(periods_per_year, "period")


def period_label(period: int, periods_per_year: int) -> str:
    """'Q3' for the third quarter."""
    return f"{period_name(periods_per_year)[0].upper()}{period}"


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word that a mistyped one likely stands for."""
    return next(iter(get_close_matches(word.lower(), sorted(known), n=1, cutoff=0.5)), None)


def spelt_alike(one: str, other: str, least: float) -> bool:
    """Serial numbers all look alike, so two labels that both have digits must have the same."""
    digits = {re.sub(r"\D", "", label).lstrip("0") for label in (one, other)} - {""}
    return len(digits) < 2 and SequenceMatcher(None, one, other).ratio() >= least


def nearest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the closest known word, or lists them all if none is close."""
    known = sorted(known)
    close = closest(word, known)
    return f'Did you mean "{close}"?' if close else f"The choices are {listed(known)}."


def percent_beside(ratio: float, thresholds: Iterable[float]) -> str:
    """A percentage with enough decimals that it does not round onto a threshold that it misses."""
    missed = [threshold for threshold in thresholds if threshold != ratio]
    for decimals in range(6):
        text = f"{ratio:.{decimals}%}"
        if all(text != f"{threshold:.{decimals}%}" for threshold in missed):
            break
    return text


def quoted(text: object, longest: int = 60) -> str:
    """A user's text in quotes, cut short and with control characters spelt out."""
    text = str(text)
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:longest])
    return f'"{shown}{"…" if len(text) > longest else ""}"'


def as_yaml(value: object) -> str:
    """A value to paste into the settings. Text is quoted unless it is sure to be read as itself."""
    if not isinstance(value, str):
        return str(value)
    words = ("y", "n", "yes", "no", "on", "off", "true", "false", "null", "none")
    plain = re.fullmatch(r"[^\W\d]\w*( \w+)*", value) and value.lower() not in words
    return value if plain else json.dumps(value, ensure_ascii=False)


def roughly(number: int, noun: str) -> str:
    """'about 2,000 boat days'. An exact count in a report could give a withheld cell away."""
    if number < 10:
        return f"fewer than 10 {noun}s"
    return f"about {counted(float(f'{number:.1g}'), noun)}"


def few_or_roughly(number: int, noun: str) -> str:
    """'3 rows', 'about 2,000 rows'. For faults: a few are no cell, but many may be every row."""
    return counted(number, noun) if number < 10 else roughly(number, noun)
