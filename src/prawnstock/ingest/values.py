"""Turn a file's text columns into typed ones."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from prawnstock.errors import InputError
from prawnstock.ingest.column import Distinct, MissingCodes, plain_numbers
from prawnstock.ingest.dates import UndecidedDates, parse_dates
from prawnstock.ingest.header import Cells
from prawnstock.ingest.numbers import decimal_evidence, parse_number
from prawnstock.ingest.positions import from_dot_minutes, parse_angle
from prawnstock.ingest.specs import Field
from prawnstock.settings import InputFile
from prawnstock.wording import quoted

KG_PER = {"kg": 1.0, "t": 1000.0, "lb": 0.45359237}
_NUMERIC = ("number", "whole", "kg", "t")
_ANGLES = ("latitude", "longitude")
_FLAGS = dict.fromkeys(("true", "yes", "t", "y", "1"), 1.0) | dict.fromkeys(
    ("false", "no", "f", "n", "0"), 0.0
)
_WHOLE_CODE = re.compile(r"(\d+)\.0+", re.ASCII)


@dataclass
class Parsed:
    """A typed column. A value that is null and not `missing` could not be read."""

    values: np.ndarray | pd.Categorical
    missing: np.ndarray
    expected: str
    """What an unreadable value is not, such as "a number"."""


class FileParser:
    """Parses the columns of one file, which share their conventions."""

    def __init__(self, cells: Cells, fields: list[Field], file: InputFile) -> None:
        self.cells, self.file = cells, file
        self._fields = [field for field in fields if field.name in cells.columns]
        self._missing = MissingCodes(file.missing)
        self.text = {name: _joined(parts) for name, parts in cells.columns.items()}
        self._distinct: dict[str, Distinct] = {}
        self._plain = {
            field.name: plain_numbers(self.text[field.name], self._missing)
            for field in self._fields
            if field.kind in (*_NUMERIC, *_ANGLES)
        }

    def parse(self) -> dict[str, Parsed]:
        """Every column. Raises InputError with every column whose format is ambiguous."""
        parsed, faults = {}, []
        for field in self._fields:
            try:
                parsed[field.name] = self._parse(field)
            except InputError as fault:
                faults.append(str(fault))
        if faults:
            raise InputError("\n".join(faults))
        return parsed

    def _parse(self, field: Field) -> Parsed:
        if field.kind in _NUMERIC:
            return self._numbers(field)
        if field.kind in _ANGLES:
            return self._angles(field)
        column = self._column(field)
        if field.kind == "date":
            try:
                dates = parse_dates(
                    column.values,
                    column.counts,
                    self.file.date_format,
                    self.file.two_digit_years_from,
                )
            except UndecidedDates as fault:
                raise self._ambiguous(field, fault.example, str(fault)) from None
            expected = f"a date in the column's format ({dates.format})"
            return Parsed(dates.moments[column.index], column.missing, expected)
        if field.kind == "flag":
            flags = column.spread([_FLAGS.get(value.lower(), np.nan) for value in column.values])
            return Parsed(flags, column.missing, "true or false")
        labels = [_label(value, field.kind) for value in column.values]
        names = pd.Categorical(pd.Series(labels, dtype="str").where(lambda label: label != ""))
        return Parsed(names.take(column.index), column.missing, "text")

    def _numbers(self, field: Field) -> Parsed:
        plain, mark = self._plain[field.name], self._decimal_mark(field)
        if plain and mark == ".":
            values, missing = plain
        else:
            column = self._column(field)
            values = column.spread([parse_number(value, mark) for value in column.values])
            missing = column.missing | np.isin(values, self._missing.numbers)
            values[missing] = np.nan
        if field.kind == "whole":
            return Parsed(np.where(values % 1 == 0, values, np.nan), missing, "a whole number")
        if field.kind in KG_PER and self.file.mass_unit not in (None, field.kind):
            # To the milligram, so that 0.1234 t and 123.4 kg are the same number.
            in_kg = np.round(values * KG_PER[self.file.mass_unit or field.kind], 6)
            values = np.round(in_kg / KG_PER[field.kind], 9)
        name = "point" if mark == "." else "comma"
        return Parsed(values + 0.0, missing, f"a number with a decimal {name}")

    def _angles(self, field: Field) -> Parsed:
        unsigned = getattr(self.file, f"unsigned_{field.kind}") in ("south", "west")
        dot_minutes = self.file.position_format == "degrees_dot_minutes"
        plain = self._plain[field.name]
        if plain and not unsigned:
            values, missing = plain
            values = from_dot_minutes(values) if dot_minutes else values
        else:
            column = self._column(field)
            angles = [parse_angle(v, field.kind, unsigned, dot_minutes) for v in column.values]
            values, missing = column.spread(angles), column.missing
        # To about 10 cm, so that 13° 27′ and 13.45 are the same number.
        return Parsed(np.round(values, 6), missing, f"a {field.kind}")

    def _decimal_mark(self, field: Field) -> str:
        """By the setting, else the column's own values, else the file's other columns."""
        if self.file.decimal != "auto":
            return self.file.decimal
        if self.cells.dot_is_usual and all(self._plain.values()):
            return "."
        own, either_way = self._evidence(field)
        if own or not either_way:
            return own or "."
        others = {self._evidence(f)[0] for f in self._fields if f.name in self._plain} - {None}
        if len(others) == 1:
            return str(others.pop())
        if not others and self.cells.dot_is_usual and self._plain[field.name]:
            return "."
        raise self._ambiguous(
            field,
            self._column(field).values.index(either_way),
            f"{quoted(either_way)} could be {parse_number(either_way, '.'):g} or "
            f"{parse_number(either_way, ','):g}, and no other row settles it. "
            'Set decimal to "." or ",".',
        )

    def _evidence(self, field: Field) -> tuple[str | None, str | None]:
        column = self._column(field)
        if field.kind in _ANGLES:  # too small to have thousands, so any mark is decimal
            marks = {mark for value in column.values for mark in ".," if mark in value}
            return marks.pop() if len(marks) == 1 else None, None
        return decimal_evidence(column.values, column.counts)

    def _column(self, field: Field) -> Distinct:
        if field.name not in self._distinct:
            self._distinct[field.name] = Distinct.of(self.text[field.name], self._missing)
        return self._distinct[field.name]

    def _ambiguous(self, field: Field, value: int, message: str) -> InputError:
        line = self.cells.lines[np.argmax(self._column(field).index == value)]
        header = quoted(self.cells.headers[field.name])
        return InputError(f"{self.file.path}, line {line}, column {header}: {message}")


def _joined(parts: list[pa.ChunkedArray]) -> pa.ChunkedArray:
    """Columns such as degrees and minutes as one; it is empty unless every part is filled."""
    if len(parts) == 1:
        return parts[0]
    trimmed = [pc.utf8_trim_whitespace(part) for part in parts]
    filled = [pc.if_else(pc.equal(part, ""), None, part) for part in trimmed]
    return pc.fill_null(pc.binary_join_element_wise(*filled, " "), "")


def _label(text: str, kind: str) -> str:
    """Labels match whatever their case, and vessel names whatever their spaces."""
    text = _WHOLE_CODE.sub(r"\1", text) if _WHOLE_CODE.fullmatch(text) else text
    if kind == "prose":
        return text
    return text.upper().replace(" ", "") if kind == "vessel" else text.upper()
