"""Formulas. None is calculated here, so what matters is whether its stored result holds."""

import re
from xml.etree.ElementTree import Element

import pandas as pd

from prawnstock.inputs.ingest.remarks import Source
from prawnstock.inputs.ingest.xlsx.markup import Area, cell_name, is_set

# A cell's marks, as bits.
FORMULA, TOTAL, CHANGING, LINKED, PENDING, STRUCK = (1 << bit for bit in range(6))

_TOTAL = re.compile(r"\+?(?:SUM|SUBTOTAL|(?:_xlfn\.)?AGGREGATE)\((?:\d+, ?)*([^()!]+)\)")
_RANGE = re.compile(r"\$?([A-Z]+)\$?\d+:\$?\1\$?\d+")
_CHANGING = re.compile(r"\b(?:TODAY|NOW|RAND(?:BETWEEN|ARRAY)?)\(")
_LINKED = re.compile(r"\[\d+\][^\[\]!]*!")
_RECALCULATE = (
    "Open the workbook, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and "
    "save it."
)


class Formulas:
    """Marks one sheet's formulas, in their order."""

    def __init__(self) -> None:
        self._shared: dict[str | None, int] = {}
        self.arrays: list[tuple[Area, int]] = []
        """Only the first cell of an array has its formula."""

    def marks(self, formula: Element, address: str) -> int:
        text, kind = formula.text or "", formula.get("t")
        marks = FORMULA
        if "(" in text:
            total = _TOTAL.fullmatch(text)
            # A sum along a row, or a running count of another column, belongs to a record.
            ranges = [_RANGE.fullmatch(part) for part in total[1].split(",")] if total else [None]
            own = address.rstrip("0123456789")
            marks |= TOTAL * all(cells and cells[1] == own for cells in ranges)
            marks |= CHANGING * bool(_CHANGING.search(text))
        if "[" in text and _LINKED.search(text):
            marks |= LINKED
        if kind == "shared":
            marks = self._shared.setdefault(formula.get("si"), marks)
        elif kind in ("array", "dataTable") and ":" in formula.get("ref", ""):
            self.arrays.append((Area.of(formula.get("ref", "")), marks))
        return marks | PENDING * is_set(formula, "ca")


def check_results(cells: pd.DataFrame, source: Source, uncalculated: bool, manual: bool) -> None:
    """Stop if a column's formulas have no results, and caution if theirs may be out of date."""
    formulas = cells[cells["marks"] & FORMULA > 0]
    if formulas.empty:
        return
    marks, stored = formulas["marks"], formulas["value"].fillna("")
    # Empty text is a result. Programs that cannot calculate store nothing, or 0.
    absent = (stored == "") & ~formulas["type"].isin(["str", "inlineStr"])
    placeholders = uncalculated and stored.str.fullmatch(r"(?:0(?:\.0*)?)?").all()
    if placeholders or absent.any():
        first = formulas.iloc[0] if placeholders else formulas[absent].iloc[0]
        raise source.refusal(
            "this is a formula that has not been calculated, so the file does not hold its "
            f"value. {_RECALCULATE}",
            cell_name(first["row"], first["column"]),
        )
    remarks = source.remarks
    if uncalculated or (manual and (marks & PENDING).any()):
        remarks.caution(
            f"The stored results of the formulas in {source} are used, but the workbook says "
            f"that they may be out of date. {_RECALCULATE}"
        )
    if (marks & CHANGING).any():
        remarks.caution(
            f"Formulas in {source} use today's date or random numbers, and so change whenever "
            "the workbook is saved. Replace them with the recorded values."
        )
    if (marks & LINKED).any():
        remarks.note(f"Formulas in {source} hold values from another workbook, as last updated.")
