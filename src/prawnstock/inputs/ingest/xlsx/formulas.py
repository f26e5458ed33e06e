"""Formulas. None is calculated here, so what matters is whether its stored result holds."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

import pandas as pd

from prawnstock.inputs.ingest.remarks import Source
from prawnstock.inputs.ingest.xlsx.markup import Area, cell_name, column_letters, is_set

# A cell's marks, as bits.
FORMULA, TOTAL, CHANGING, LINKED, PENDING, STRUCK = (1 << bit for bit in range(6))

_TOTAL = re.compile(r"\+?(?:SUM|SUBTOTAL|(?:_xlfn\.)?AGGREGATE)\((?:\d+, ?)*([^()!]+)\)")
_RANGE = re.compile(r"\$?([A-Z]+)\$?\d+:\$?\1\$?\d+")
_CHANGING = re.compile(r"\b(?:TODAY|NOW|RAND(?:BETWEEN|ARRAY)?)\(")
_LINKED = re.compile(r"\[\d+\][^\[\]!]*!")
_REFERENCE = r"\$?[A-Z]{1,3}\$?\d{1,7}(?::\$?[A-Z]{1,3}\$?\d{1,7})?"
_TERM = rf"(?:{_REFERENCE}|(?=[\d.]*[1-9])[\d.]+)"
_SUM = re.compile(rf"(?:SUM\()?{_TERM}(?:[+,]{_TERM})*\)?")
_ARITHMETIC = re.compile(rf"\(*{_TERM}\)*(?:[+*/]\(*{_TERM}\)*)*")
_SAMPLES = 20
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
        self.samples: dict[str, dict[str, str]] = {}
        """The first few formulas of each column, by their addresses."""

    def marks(self, formula: Element, address: str) -> int:
        text, kind, own = formula.text or "", formula.get("t"), address.rstrip("0123456789")
        if len(samples := self.samples.setdefault(own, {})) < _SAMPLES:
            samples[address] = text
        marks = FORMULA
        if "(" in text:
            total = _TOTAL.fullmatch(text)
            # A sum along a row, or a running count of another column, belongs to a record.
            ranges = [_RANGE.fullmatch(part) for part in total[1].split(",")] if total else [None]
            marks |= TOTAL * all(cells and cells[1] == own for cells in ranges)
            marks |= CHANGING * bool(_CHANGING.search(text))
        if "[" in text and _LINKED.search(text):
            marks |= LINKED
        if kind == "shared":
            marks = self._shared.setdefault(formula.get("si"), marks)
        elif kind in ("array", "dataTable") and ":" in formula.get("ref", ""):
            self.arrays.append((Area.of(formula.get("ref", "")), marks))
        return marks | PENDING * is_set(formula, "ca")


class Calculation(NamedTuple):
    """What is known of a sheet's stored results."""

    out_of_date: bool
    manual: bool
    samples: dict[str, dict[str, str]]
    cells: pd.DataFrame

    def belies_zeros(self, formulas: pd.DataFrame) -> bool:
        """LibreOffice keeps a stored 0 when it saves, and drops the request to calculate."""
        samples = self.samples.get(column_letters(formulas["column"].iloc[0]), {})
        first = formulas[["row", "column"]].head(_SAMPLES).itertuples(index=False)
        return any(self._is_positive(samples.get(cell_name(*cell), "")) for cell in first)

    def _is_positive(self, formula: str) -> bool:
        """Whether it only adds, multiplies and divides numbers that are."""
        formula = formula.replace(" ", "").removeprefix("+")
        adds = _SUM.fullmatch(formula)
        if not (adds or _ARITHMETIC.fullmatch(formula)):
            return False
        terms = [self._numbers(Area.of(cells)) for cells in re.findall(_REFERENCE, formula)]
        positive = [(numbers > 0).any() for numbers in terms] or [True]
        negative = any((numbers < 0).any() for numbers in terms)
        return not negative and (any(positive) if adds else all(positive))

    def _numbers(self, area: Area) -> pd.Series:
        cells = self.cells[self.cells["row"].between(area.top, area.bottom)]
        cells = cells[cells["column"].between(area.left, area.right) & (cells["type"] == "n")]
        return pd.to_numeric(cells["value"], errors="coerce")


def check_results(cells: pd.DataFrame, source: Source, calculation: Calculation) -> None:
    """Stop if a column's formulas have no results, and caution if theirs may be out of date."""
    formulas = cells[cells["marks"] & FORMULA > 0]
    if formulas.empty:
        return
    marks, stored = formulas["marks"], formulas["value"].fillna("")
    # Empty text is a result. Programs that cannot calculate store nothing, or 0.
    absent = (stored == "") & ~formulas["type"].isin(["str", "inlineStr"])
    zeros = (stored.str.fullmatch(r"(?:0(?:\.0*)?)?") & (formulas["type"] != "s")).all()
    placeholders = zeros and (calculation.out_of_date or calculation.belies_zeros(formulas))
    if placeholders or absent.any():
        first = formulas.iloc[0] if placeholders else formulas[absent].iloc[0]
        raise source.refusal(
            "this is a formula that has not been calculated, so the file does not hold its "
            f"value. {_RECALCULATE}",
            cell_name(first["row"], first["column"]),
        )
    remarks = source.remarks
    if calculation.out_of_date or (calculation.manual and (marks & PENDING).any()):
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
