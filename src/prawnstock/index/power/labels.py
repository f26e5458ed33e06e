"""The labels that formulas name, set beside those in the data."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial

import pandas as pd

from prawnstock.engine.wording import closest, quoted
from prawnstock.index.power.dialect import Matcher, translated

_WITH_COVARIATES = ("logbook", "records", "vessels", "grid")


def matcher(rows: pd.DataFrame) -> Matcher:
    """Files are read in capitals, and a vessel's number as text. A formula need not know that."""
    return partial(_as_in, rows)


def _as_in(rows: pd.DataFrame, variable: str, label: object) -> object:
    if variable not in rows or label is None:
        return label
    if pd.api.types.is_numeric_dtype(rows[variable]):
        with suppress(ValueError):
            return float(label) if isinstance(label, str) else label
        return label
    known = [own for own in rows[variable].unique() if isinstance(own, str)]
    alike = [own for own in known if _plain(own) == _plain(label)]
    if label not in known and len(alike) == 1:
        return alike[0]
    return str(label) if str(label) in known else label


def _plain(label: object) -> str:
    text = " ".join(str(label).upper().split())
    return text.lstrip("0") if text.isdecimal() else text


def unknown_labels(formulas: Iterable[str], tables: Mapping[str, pd.DataFrame]) -> Iterator[str]:
    """Remarks for `check`. They may name vessels, and so are no notes."""
    frames = [tables[key] for name in _WITH_COVARIATES if (key := f"ingest/{name}") in tables]
    for formula in dict.fromkeys(formulas):
        for variable, label in _compared(formula):
            columns = [frame[variable] for frame in frames if variable in frame]
            if not columns or pd.api.types.is_numeric_dtype(columns[0]):
                continue
            known = {_plain(own).lower(): own for c in columns for own in c.dropna().unique()}
            if known and _plain(label).lower() not in known:
                close = closest(_plain(label), known)
                yield (
                    f'The formula "{formula}" names {quoted(label)}, which no row has as its '
                    f"{variable}.{f' Did you mean {quoted(known[close])}?' if close else ''}"
                )


def _compared(formula: str) -> list[tuple[str, object]]:
    found: dict[tuple[str, object], object] = {}
    translated(formula, lambda variable, label: found.setdefault((variable, label), label))
    return list(found)
