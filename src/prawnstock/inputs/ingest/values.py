"""Turn a file's text columns into typed ones."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from prawnstock.engine.settings.files import InputFile
from prawnstock.engine.wording import quoted
from prawnstock.errors import InputError
from prawnstock.inputs.fields import Field
from prawnstock.inputs.ingest.cell_codes import CELL_CODES, centre_of
from prawnstock.inputs.ingest.column import Distinct, MissingCodes, plain_numbers
from prawnstock.inputs.ingest.dates import UndecidedDates, parse_dates
from prawnstock.inputs.ingest.header import Cells
from prawnstock.inputs.ingest.numbers import decimal_evidence, parse_number
from prawnstock.inputs.ingest.positions import from_dot_minutes, parse_angle
from prawnstock.inputs.ingest.quantities import (
    FLAGS,
    KG_PER,
    converted,
    counts_packs,
    parse_quantity,
    undeclared_code,
    unit_in,
)

_NUMERIC = ("number", "whole", "kg", "t")
_ANGLES = ("latitude", "longitude")
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_IN_UTC = re.compile(r"(?<!00:00:00)(?<!00:00:00\.000)(?:Z|UTC|\+00:?(?:00)?)$")
_ENOUGH_DATES, _LONG_FILE_ROWS = 1000, 100_000
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|(?:REF|DIV/0|VALUE|NUM|NULL|SPILL|CALC)!|NAME\?)")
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
        self.cautions = list(cells.cautions)
        self.faults: list[str] = []
        """Columns whose format or unit is in doubt. They are left out of `parse`."""
        self.sums_hold = True
        """Whether the parsed catches should still add up to a total at the file's foot."""
        self._distinct: dict[str, Distinct] = {}
        kinds = (*_NUMERIC, *(() if file.cell_codes else _ANGLES))
        numeric = [field.name for field in self._fields if field.kind in kinds]
        # Arrow works outside the interpreter's lock, so the columns of a long file share the cores.
        with ThreadPoolExecutor(pa.cpu_count()) as pool:
            each = pool.map if cells.lines.size > _LONG_FILE_ROWS else map
            numbers = each(lambda name: plain_numbers(self.text[name], self._missing), numeric)
            self._plain = dict(zip(numeric, numbers, strict=True))

    def parse(self) -> dict[str, Parsed]:
        parsed = {}
        for field in self._fields:
            try:
                parsed[field.name] = self._parse(field)
            except InputError as fault:
                self.faults.append(str(fault))
        return parsed

    def _parse(self, field: Field) -> Parsed:
        if field.kind in _NUMERIC and len(self.cells.columns[field.name]) > 1:
            return self._summed(field)
        if field.kind in _NUMERIC:
            return self._numbers(field)
        if field.kind in _ANGLES:
            return self._angles(field)
        if field.kind == "date":
            return self._dates(field)
        column = self._column(field)
        if field.kind == "flag":
            flags = column.spread([FLAGS.get(value.lower(), np.nan) for value in column.values])
            return Parsed(flags, column.missing, "true or false")
        labels = [
            "" if _SPREADSHEET_ERROR.fullmatch(value) else label_of(value, field.kind)
            for value in column.values
        ]
        names = pd.Categorical(pd.Series(labels, dtype="str").where(lambda label: label != ""))
        return Parsed(names.take(column.index), column.missing, "a name or a code")

    def _dates(self, field: Field) -> Parsed:
        column, file = self._column(field), self.file
        stored_as_dates = self.cells.typed and all(
            map(_ISO_DATE.match, filter(None, column.values))
        )
        setting = "auto" if stored_as_dates else file.date_format
        try:
            dates = parse_dates(column.values, column.counts, setting, file.two_digit_years_from)
        except UndecidedDates as fault:
            raise self._ambiguous(field, fault.example, str(fault)) from None
        if file.add_hours is None and any(map(_IN_UTC.search, column.values[:_ENOUGH_DATES])):
            self.cautions.append(
                f"The times in {file.path} are in UTC, and their dates are used as written. Set "
                "add_hours to give local dates, or to 0."
            )
        moments = dates.moments
        expected = f"a date in the column's format ({dates.format})"
        if np.isnat(moments).all():
            expected = "a date in any known format (see date_format)"
        return Parsed(moments[column.index], column.missing, expected)

    def _summed(self, field: Field) -> Parsed:
        """A blank part is no catch, if another has some. One with a missing code is unknown."""
        parts = self.cells.columns[field.name]
        headers = self.cells.headers[field.name].split(" + ", len(parts) - 1)
        values, blanks, missing = [], [], []
        for part, header in zip(parts, headers, strict=True):
            cells = replace(self.cells, columns={field.name: [part]}, headers={field.name: header})
            own = FileParser(cells, [field], self.file)._numbers(field)
            blanks.append(pc.equal(pc.utf8_trim_whitespace(part), "").to_numpy())
            amounts = np.where(blanks[-1], 0, own.values)
            values.append(np.where(amounts < 0, np.nan, amounts))
            missing.append(own.missing & ~blanks[-1])
        unknown = np.all(blanks, axis=0) | np.any(missing, axis=0)
        total = np.where(unknown, np.nan, np.sum(values, axis=0).round(9))
        return Parsed(total, unknown, "a set of catches, each a number of 0 or more")

    def _numbers(self, field: Field) -> Parsed:
        plain, mark = self._plain[field.name], self._decimal_mark(field)
        if plain and mark == ".":
            values, missing = plain
        else:
            column = self._column(field)
            values = column.spread([parse_quantity(value, field, mark) for value in column.values])
            missing = column.missing | np.isin(values, self._missing.numbers)
            values[missing] = np.nan
        if field.kind == "whole":
            return Parsed(np.where(values % 1 == 0, values, np.nan), missing, "a whole number")
        header = self.cells.headers[field.name]
        if (
            field.kind in KG_PER
            and self.file.mass_unit is None
            and unit_in(header) not in (None, field.kind)
        ):
            raise InputError(
                f"{self.file.path}, column {quoted(header)}: the header suggests another unit than "
                f"{field.kind}. Set mass_unit to {unit_in(header)}, or to {field.kind}."
            )
        if field.kind in KG_PER and counts_packs(header):
            self.cautions.append(
                f"The header {quoted(header)} of {self.file.path} suggests lots or packs, and its "
                f"values are read as {self.file.mass_unit or field.kind}. Convert them if so, and "
                "rename the column."
            )
        if field.kind in KG_PER and self.file.mass_unit not in (None, field.kind):
            values = converted(values, self.file.mass_unit or field.kind, field.kind)
        if field.covariate and (code := undeclared_code(values)):
            self.cautions.append(
                f"{code} is used as a real value of {header} in {self.file.path}. If it means that "
                "nothing was recorded, list it under missing."
            )
        name = "point" if mark == "." else "comma"
        values += 0.0  # turns -0.0 into 0.0
        return Parsed(values, missing, f"a number with a decimal {name}")

    def _angles(self, field: Field) -> Parsed:
        if codes := self.file.cell_codes:
            column, known = self._column(field), dict(field.lookup)
            angles = [
                known.get(label_of(code), np.nan)
                if codes == "grid"
                else centre_of(code, codes, field.kind)
                for code in column.values
            ]
            return Parsed(column.spread(angles), column.missing, CELL_CODES[codes])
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
        return Parsed(np.round(values, 6, out=values), missing, f"a {field.kind}")

    def _decimal_mark(self, field: Field) -> str:
        """By the setting, else the column's own values, else the file's other columns.

        A few values, or another column, never outweigh the mark that goes with the separator:
        one mistyped 12,5 must not turn every 1,439 into 1.439.
        """
        usual, plain = self.cells.usual_mark, self._plain[field.name]
        if self.file.decimal == "auto" and usual == "." and all(self._plain.values()):
            return "."
        own, firm, either_way = self._evidence(field)
        if self.file.decimal != "auto":
            return "." if self.cells.typed and plain and not either_way else self.file.decimal
        if not either_way or (own and (firm or own == usual)):
            return own or "."
        marks = {self._evidence(f)[0] for f in self._fields if f.name in self._plain} - {None}
        if len(marks) == 1 and usual in (None, *marks) and not own:
            return str(marks.pop())
        if not marks and usual == "." and plain:
            return "."
        raise self._ambiguous(
            field,
            self._column(field).values.index(either_way),
            f"{quoted(either_way)} could be {parse_number(either_way, '.'):g} or "
            f"{parse_number(either_way, ','):g}, and too few other rows settle it. "
            'Set decimal to "." or ",".',
        )

    def _evidence(self, field: Field) -> tuple[str | None, bool, str | None]:
        column = self._column(field)
        if field.kind in _ANGLES:  # too small to have thousands, so any mark is decimal
            marks = {mark for value in column.values for mark in ".," if mark in value}
            return marks.pop() if len(marks) == 1 else None, True, None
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


def label_of(text: str, kind: str = "text") -> str:
    """Labels match whatever their case, and vessel names whatever their spaces."""
    text = _WHOLE_CODE.sub(r"\1", text) if _WHOLE_CODE.fullmatch(text) else text
    if kind == "prose":
        return text
    return text.upper().replace(" ", "") if kind == "vessel" else text.upper()
