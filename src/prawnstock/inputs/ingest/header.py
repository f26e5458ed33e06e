"""Find the header row, and each wanted column in it."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyarrow as pa

from prawnstock.engine.settings.files import InputFile
from prawnstock.engine.wording import listed, nearest, quoted
from prawnstock.errors import InputError
from prawnstock.inputs.fields import Field, Spec
from prawnstock.inputs.ingest.column import tidy

# How far down a file the header is looked for.
HEADER_ROWS = 50
_FOOTER = re.compile(
    r"(?:.* )?(?:grand |sub-? ?)?(?:totals?|sum)\b.*|all"
    r"|end|(?:source|notes?):.*|\(?[\d,]+ rows?\b.*"
    r"|#(?!N/A|(?:REF|DIV/0|VALUE|NUM|NULL)!|NAME\?).*",  # but for a spreadsheet's errors
    re.IGNORECASE,
)

_NEEDS = {
    "cell": "Set cell_codes too, if it stands for positions.",
    "days": "Remove it, or set rows: trips if it is the length of a logbook's trips.",
}


@dataclass
class Cells:
    """The wanted columns of one file, as text, whatever its format."""

    columns: dict[str, list[pa.ChunkedArray]]
    """By field; a field that joins several of the file's columns has several parts."""
    headers: dict[str, str]
    """What the file calls each field."""
    lines: np.ndarray
    read_as: str
    usual_mark: str | None = "."
    """The decimal mark that goes with the file's separator, if one does."""
    typed: bool = False
    """Whether the format stores numbers and dates as such, and not as text."""
    open_ended: bool = False
    """Whether the last line has no line ending."""
    malformed: Sequence[tuple[int, list[str]]] = ()
    """The lines and cells of rows that do not line up with the header."""
    width: int = 0
    cautions: Sequence[str] = ()
    """What the file says about itself that may bear on its values."""
    notes: Sequence[str] = ()
    """The same, where nothing is likely to be wrong."""


@lru_cache(maxsize=4096)
def plain(header: str) -> str:
    """A header without its case, spaces and punctuation: "Banana (kg)" matches banana_kg."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", header).casefold())


class Wanted:
    """The columns to take from one file."""

    def __init__(self, spec: Spec, file: InputFile) -> None:
        self.spec, self._path = spec, file.path
        standard = [field.header for field in spec.fields]
        for key in file.columns:
            if key not in standard:
                raise InputError(
                    f'inputs.{spec.name}.columns: "{key}" is not a column of this input. '
                    + _NEEDS.get(key, nearest(key, standard))
                )
        for field in spec.fields:
            joined = isinstance(file.columns.get(field.header), list)
            if joined and field.kind not in ("date", "latitude", "longitude", "kg", "t"):
                raise InputError(
                    f"inputs.{spec.name}.columns.{field.header}: only a date, a position or a "
                    "catch can be joined from several columns. Give one header."
                )
        self.faults: list[str] = []
        """The columns that `locate` could not find; the others can still be checked."""
        self.header: list[str] = []
        """The whole row that `locate` was given."""
        self._mapped = {
            key: [own] if isinstance(own, str) else own for key, own in file.columns.items()
        }

    def _choices(self, header: str, aliases: tuple[str, ...]) -> list[list[str]]:
        if header in self._mapped:
            return [self._mapped[header]]
        return [[name] for name in (header, *aliases)]

    def score(self, row: Sequence[str]) -> int:
        """How many wanted headers a row has."""
        present = set(map(plain, row))
        return sum(
            any(set(map(plain, names)) <= present for names in self._choices(f.header, f.aliases))
            for f in self.spec.fields
        )

    def best_row(self, rows: Sequence[Sequence[str]]) -> int:
        """The likeliest header: the first row with the most wanted names, or else the widest."""
        merits = [(self.score(row), sum(map(bool, row))) for row in rows]
        if max(merits)[0]:
            return max(range(len(rows)), key=lambda i: merits[i][0])
        return merits.index(max(merits))

    def implied_header(self, row: Sequence[str]) -> list[str]:
        """The header that belongs above this row, if it is the first of a file that has none."""
        width, cells = len(self.spec.implied_header), list(map(tidy, row))
        if (
            width
            and len(row) >= width
            and not any(cells[width:])
            and re.fullmatch(r"\d{6}", cells[0])
        ):
            return [*self.spec.implied_header, *cells[width:]]
        return []

    def locate(self, row: Sequence[str], line: int | None) -> dict[str, list[int]]:
        """Each field's positions in the header row."""
        place = self._path if line is None else f"{self._path}, line {line}"
        names = [plain(cell) for cell in row]
        found, faults, self.header = {}, [], list(row)
        for field in self.spec.fields:
            choices = self._choices(field.header, field.aliases)
            own = next((c for c in choices if set(map(plain, c)) <= set(names)), None)
            if own is None:
                if not field.optional or field.header in self._mapped:
                    missing = self._missing(place, field, choices[0], row)
                    faults.append(f"{missing} {field.hint}".rstrip())
            elif twice := [name for name in own if names.count(plain(name)) > 1]:
                faults.append(f"{place}: two columns are called {quoted(twice[0])}. Rename one.")
            else:
                found[field.name] = [names.index(plain(name)) for name in own]
        if not found:
            needed = [f for f in self.spec.fields if not f.optional] or self.spec.fields[:3]
            faults = [
                f"{place}: no header was found in the first {HEADER_ROWS} rows. It should have "
                f"{listed(quoted(f.header) for f in needed)}. Add "
                f"it, or give the file's own names in inputs.{self.spec.name}.columns."
            ]
            raise InputError(faults[0])
        self.faults = list(dict.fromkeys(faults))
        return found

    def _missing(self, place: str, field: Field, own: list[str], row: Sequence[str]) -> str:
        has = listed(quoted(cell.strip(), 30) for cell in row[:20] if cell.strip())
        remedy = f"Add it, or give its header as inputs.{self.spec.name}.columns.{field.header}."
        if ":" in field.name:
            remedy = f"Correct it under inputs.{self.spec.name}.{field.name.partition(':')[0]}."
        missing = listed(map(quoted, own))
        return f"{place}: the column {missing} is missing; the header has {has}. {remedy}"


def header_names(row: Sequence[str], positions: dict[str, list[int]]) -> dict[str, str]:
    """What the file calls each field."""
    return {name: " + ".join(row[i].strip() for i in parts) for name, parts in positions.items()}


def require_few_columns(count: int, path: str, limit: int) -> None:
    if count > limit:
        raise InputError(
            f"{path}: it has {count:,} columns, and the limit is {limit:,}. Check that it is the "
            "right file, or raise ingest.limits.columns."
        )


def is_footer(cells: Sequence[str]) -> bool:
    """Whether a row begins as a total or a remark does: "Total", "Source: …", "(248 rows)"."""
    first = next((cell for cell in map(tidy, cells) if cell), "")
    return bool(_FOOTER.fullmatch(first.rstrip(":")))
