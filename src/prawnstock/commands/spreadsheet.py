"""Tables for people to open in a spreadsheet."""

from pathlib import Path

import pandas as pd

from prawnstock.atomic import replacing

# A spreadsheet runs a cell that starts with one of these as a formula.
_FORMULA = r"^(\s*[=+\-@]|[\t\r])"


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
