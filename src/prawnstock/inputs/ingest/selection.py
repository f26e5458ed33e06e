"""Which rows of a file the settings `where` and `unless` pick."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from prawnstock.engine.settings.files import InputFile
from prawnstock.engine.wording import listed, quoted, spelt_alike
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.column import MissingCodes, tidy
from prawnstock.inputs.ingest.file_spec import part_fields
from prawnstock.inputs.ingest.header import plain
from prawnstock.inputs.ingest.values import label_of

_DATE = r"\d{4}(?:-\d\d){0,2}"
_DATES = re.compile(rf"({_DATE})(?: ?\.\. ?({_DATE}))?", re.ASCII)
_MOST_NAMED = 8
# A label is a slip if it is this like a wanted one, and has at most this share of its rows.
_LEAST_ALIKE, _MOST_MISSPELT = 0.8, 0.1


def matched_as(text: str) -> str:
    """A value in the settings matches whatever its case, spaces and leading zeros."""
    return re.sub(r"^0+(?=\d+$)", "", label_of(tidy(text), "vessel"))


@dataclass
class Selection:
    """A file's rows, by what its settings want."""

    wanted: np.ndarray
    siblings: np.ndarray
    """Those that are wanted but for their species, or another part. Their effort may count."""
    tried: dict[str, bool] = field(default_factory=dict)
    """Whether each value matched a row, by a description that does not give it away."""
    found: str = ""
    """What the file has under the headers of `where`."""
    misspelt: list[str] = field(default_factory=list)
    """The headers under which a few rows only just miss a value of `where`."""


def select(
    columns: Mapping[str, np.ndarray | pd.Categorical],
    headers: Mapping[str, str],
    file: InputFile,
    rows: int,
) -> Selection:
    """`columns` are the typed fields, and `headers` what the file calls them."""
    own = Selection(np.ones(rows, bool), np.ones(rows, bool))
    parts = {plain(name.partition(":")[2]) for name in part_fields(file)}
    dropped = np.full(rows, bool(file.unless))
    for setting in ("where", "unless"):
        for header, values in getattr(file, setting).items():
            name = f"{setting}:{header}"
            dated = name not in columns or headers[name] == headers.get("date")
            if dated and (
                "date" not in columns or (name not in headers and plain(header) != "year")
            ):
                continue  # the reader reports the column that it lacks
            if dated:
                matches = [_within(columns["date"], value, name, file) for value in values]
            else:
                matches = _equal(columns[name], values, MissingCodes(file.missing))
            for number, match in enumerate(matches, 1):
                own.tried[f"item {number} of the list under {setting}.{header}"] = bool(match.any())
            match = np.logical_or.reduce(matches)
            if dated and setting == "where":  # so that a date which cannot be read is reported
                match |= np.isnat(np.asarray(columns["date"]))
            if setting == "unless":
                dropped &= match
                continue
            own.wanted &= match
            own.siblings &= match | (plain(header) in parts)
            if not dated:
                labels = pd.Series(columns[name]).value_counts().index[:_MOST_NAMED]
                own.found += f" {quoted(headers[name])} has {listed(map(quoted, labels))}."
    for header, values in file.where.items():
        name = f"where:{header}"
        if name in columns and _nearly(pd.Series(columns[name])[~dropped], values):
            own.misspelt.append(headers[name])
    own.wanted &= ~dropped
    own.siblings &= ~dropped & ~own.wanted
    return own


def _nearly(labels: pd.Series, values: Sequence[str]) -> bool:
    counts = labels.value_counts()
    counts = counts[counts > 0].groupby(matched_as).sum()
    sought = counts.index.intersection(list(map(matched_as, values)))
    return any(
        spelt_alike(value, other, _LEAST_ALIKE)
        for value in sought
        for other in counts.index[counts <= _MOST_MISSPELT * counts[value]].difference(sought)
    )


def _equal(
    column: np.ndarray | pd.Categorical, values: Sequence[str], missing: MissingCodes
) -> list[np.ndarray]:
    column = pd.Categorical(column)
    labels = np.array([*map(matched_as, column.categories), ""], dtype=object)
    sought = ["" if tidy(value) in missing else matched_as(value) for value in values]
    return [(labels == value)[column.codes] for value in sought]


def _within(
    dates: np.ndarray | pd.Categorical, span: str, name: str, file: InputFile
) -> np.ndarray:
    try:
        if not (match := _DATES.fullmatch(span.strip())):
            raise ValueError
        first, last = np.datetime64(match[1]), np.datetime64(match[2] or match[1])
    except ValueError:
        raise InputError(
            f"{file.path}: {quoted(span)} under {name.replace(':', '.')} is not a year, month or "
            "day. Write it as 2021, 2021-08 or 2021-08-15, or a range as 2020-07..2021-06."
        ) from None
    moments = np.asarray(dates)
    return (moments >= first) & (moments < last + 1)
