"""Four days of a logbook, and the reader alone, for tests of what a file says about itself."""

import datetime
import io
import re
import zipfile

import openpyxl
import pandas as pd

from prawnstock.engine.settings.files import InputFile
from prawnstock.inputs.fields import DATE, POSITION, VESSEL, Field, Spec, extra
from prawnstock.inputs.ingest.reader import read_file
from prawnstock.inputs.settings import Limits

DAYS = pd.DataFrame(
    {
        "vessel": ["ANNE", "ANNE", "BETH", "BETH"],
        "date": [datetime.datetime(2019, 8, day) for day in (1, 2, 2, 3)],
        "latitude": [-13.1, -13.2, -13.3, -13.4],
        "longitude": [128.1, 128.2, 128.3, 128.4],
        "hours": [11.5, 12.0, 9.25, 10.0],
        "catch_kg": [210.0, 0.0, 440.0, 290.0],
    }
)
FIELDS = [VESSEL, DATE, *POSITION, extra("hours", "number", maximum=24), Field("catch_kg", "kg")]


def read(data, fields=FIELDS, limits=None, **settings):
    file = InputFile(**{"path": "log"} | settings)
    return read_file(data, Spec("days", fields, mass="catch_kg"), file, Limits(**limits or {}))


def assert_days(records, cautions=0):
    """That `DAYS` was read, with no fault."""
    for name, column in DAYS.items():
        assert list(records.rows[name]) == list(column), name
    assert records.faults.empty
    assert len(records.cautions) == cautions, records.cautions


def days_book(top=1, **cells):
    """A cell is given a value, or a value and a number format."""
    book = openpyxl.Workbook()
    for i, row in enumerate([list(DAYS), *DAYS.itertuples(index=False)]):
        for j, value in enumerate(row):
            book.active.cell(top + i, 1 + j, value)
    for address, given in cells.items():
        cell = book.active[address]
        cell.value = given[0] if isinstance(given, tuple) else given
        cell.number_format = given[1] if isinstance(given, tuple) else cell.number_format
    return book


def column(letter, values, code):
    return {f"{letter}{row}": (value, code) for row, value in enumerate(values, 2)}


def saved(book, *edits):
    """Each edit is a pattern and its replacement, in the names and the XML of the parts."""
    book.save(data := io.BytesIO())
    with zipfile.ZipFile(data) as archive:
        parts = [[name, archive.read(name).decode()] for name in archive.namelist()]
    for pattern, replacement in edits:
        edited = [[re.sub(pattern, replacement, text) for text in part] for part in parts]
        assert edited != parts, pattern
        parts = edited
    return zipped(dict(parts))


def zipped(parts):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()
