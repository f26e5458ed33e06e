"""Tables for people to open in a spreadsheet."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from prawnstock.engine.atomic import replacing

# A spreadsheet runs a cell that starts with one of these as a formula.
_FORMULA = r"^(\s*[=+\-@]|[\t\r])"
# What a sheet can hold.
MOST_ROWS, _LONGEST_NAME = 2**20 - 1, 31


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Write UTF-8 CSV in which text stays text: a would-be formula gets a leading apostrophe."""
    texts = {
        name: column.str.replace(_FORMULA, r"'\1", regex=True)
        for name, column in table.items()
        if pd.api.types.is_string_dtype(column)
    }
    with replacing(path) as partial:
        table.assign(**texts).to_csv(
            partial, index=False, encoding="utf-8-sig", lineterminator="\r\n"
        )


def write_workbook(tables: Mapping[str, pd.DataFrame], path: Path) -> None:
    """A sheet for each table, and further ones for a table that is too long. Text stays text."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    def cell(value: Any) -> Any:
        if isinstance(value, str):
            text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value))
            text.data_type = "s"  # or else "=1+1" is stored as a formula
            return text
        return None if pd.isna(value) else value

    book = Workbook(write_only=True)
    for name, table in tables.items():
        for page, first in enumerate(range(0, max(len(table), 1), MOST_ROWS), 1):
            ending = f" {page}" * (page > 1)
            sheet = book.create_sheet(
                name.replace("/", ".")[: _LONGEST_NAME - len(ending)] + ending
            )
            sheet.freeze_panes = "A2"
            rows = table.iloc[first : first + MOST_ROWS].astype(object)
            for row in [table.columns, *rows.itertuples(index=False, name=None)]:
                sheet.append(list(map(cell, row)))
    with replacing(path) as partial:
        book.save(partial)
