"""The wanted columns of a sheet, with all that its cells and layout say about them."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from prawnstock.engine.wording import few_or_roughly
from prawnstock.inputs.effort import EFFORT_DAYS
from prawnstock.inputs.ingest.column import MissingCodes
from prawnstock.inputs.ingest.file_spec import part_fields
from prawnstock.inputs.ingest.header import Cells, Wanted, header_names, require_few_columns
from prawnstock.inputs.ingest.quantities import KG_PER
from prawnstock.inputs.ingest.remarks import Remarks, Source, fields_of
from prawnstock.inputs.ingest.sizes import require_few_cells
from prawnstock.inputs.ingest.xlsx.book import Book
from prawnstock.inputs.ingest.xlsx.formulas import TOTAL, check_results
from prawnstock.inputs.ingest.xlsx.heading import Heading
from prawnstock.inputs.ingest.xlsx.sheet import Sheet
from prawnstock.inputs.ingest.xlsx.values import Values
from prawnstock.inputs.settings import Limits


def read_table(book: Book, sheet: Sheet, wanted: Wanted, remarks: Remarks, limits: Limits) -> Cells:
    """A line is the sheet's row number."""
    path, values, cells = remarks.file.path, Values(book, limits), sheet.cells
    require_few_columns(cells["column"].nunique(), path, limits.columns)
    heading = Heading(cells, sheet.merged, values, wanted, remarks)
    positions = wanted.locate(heading.names, heading.line)
    used = [heading.columns[place] for places in positions.values() for place in places]
    read = ((cells["row"] > heading.line) & cells["column"].isin(used)).to_numpy()
    lines = np.sort(cells["row"][read].unique()).astype(np.int64)
    is_total = np.isin(lines, cells["row"][read & (cells["marks"] & TOTAL > 0)])
    for area in sheet.totals:
        if any(area.left <= column <= area.right for column in used):
            is_total |= (lines >= area.top) & (lines <= area.bottom)
    totals, lines = lines[is_total], lines[~is_total]
    read = read & ~cells["row"].isin(totals).to_numpy()
    require_few_cells(len(lines) * len(used), path, limits)
    struck = np.zeros(len(lines), bool)

    def column(name: str, place: int) -> pa.ChunkedArray:
        source = Source(remarks, heading.names[place], fields_of(wanted)[name])
        number = heading.columns[place]
        heading.require_one_column(place, source)
        own = cells[read & (cells["column"] == number).to_numpy()]
        check_results(own, source, sheet.calculation)
        values.check_formats(own, source, heading.unit(place))
        if any(number in hidden for hidden in sheet.hidden_columns):
            remarks.note(f"Although it is hidden, {source} is read.")
        at = lines.searchsorted(own["row"])
        struck[at[values.struck(own)]] = True
        index = np.full(len(lines), -1)
        index[at] = np.arange(len(own))
        index = _through_merges(index, lines, number, sheet, source)
        text = _without_errors_as_labels(values.text(own, source), own, source)
        return pa.chunked_array([text.take(pa.array(index, mask=index < 0)).fill_null("")])

    columns = {name: [column(name, i) for i in places] for name, places in positions.items()}
    _remark_on_rows(lines, struck, sheet, remarks)
    return Cells(
        columns,
        header_names(heading.names, positions),
        lines,
        "xlsx",
        typed=True,
        malformed=[(line, ["Total"]) for line in totals.tolist()],  # so the ledger counts them
        cautions=remarks.cautions,
        notes=remarks.notes,
    )


def _through_merges(
    index: np.ndarray, lines: np.ndarray, column: int, sheet: Sheet, source: Source
) -> np.ndarray:
    """The cell that each line shows. A merged label is every row's; an amount is only one's."""
    areas = np.array([a for a in sheet.merged if a.left <= column <= a.right]).reshape(-1, 4)
    if not (areas.size and lines.size):
        return index
    top, left, bottom, _ = areas[np.argsort(areas[:, 0])].T
    area = np.maximum(top.searchsorted(lines, "right") - 1, 0)
    within = (top[area] <= lines) & (lines <= bottom[area])
    covered = within & ((lines > top[area]) | (left[area] < column))
    first = np.minimum(lines.searchsorted(top[area]), len(lines) - 1)
    shown = np.where((lines[first] == top[area]) & (left[area] == column), index[first], -1)
    if (covered & (shown >= 0)).any():
        if _is_amount(source):
            source.remarks.caution(
                f"Cells in {source} are merged over several rows. Each amount counts once, in "
                "its first row, and the other rows have none. Give each row its own share"
                + ("; or set split_by, if they are one tow." if source.counts_hours else ".")
            )
            return np.where(covered, -1, index)
        source.remarks.note(f"A merged cell in {source} is read in each of its rows.")
    return np.where(covered, shown, index)


def _is_amount(source: Source) -> bool:
    """Rows that are declared to be parts of one tow or trip share its length."""
    field, file = source.field, source.file
    if source.counts_hours or field.name == EFFORT_DAYS:
        return not part_fields(file)
    return field.kind in KG_PER or field.name in ("boat_days", "effort", "count", "swept_ha")


def _without_errors_as_labels(text: pa.Array, cells: pd.DataFrame, source: Source) -> pa.Array:
    """As a number or a date, #N/A is a fault. As a label it would pass for a vessel's name."""
    errors = (cells["type"] == "e").to_numpy()
    if not source.is_label or not errors.any():
        return text
    missing = MissingCodes(source.file.missing)
    if any(error not in missing for error in text.filter(errors).unique().to_pylist()):
        source.remarks.caution(
            f"Cells in {source} hold errors such as #N/A, and are read as empty. Correct their "
            "formulas, or list the error under missing."
        )
    return pc.if_else(errors, "", text)


def _remark_on_rows(lines: np.ndarray, struck: np.ndarray, sheet: Sheet, remarks: Remarks) -> None:
    path = remarks.file.path
    if hidden := int(np.isin(lines, sheet.hidden_rows).sum()):
        remarks.caution(
            f"{path} hides {few_or_roughly(hidden, 'row')}{' by a filter' * sheet.filtered}, and "
            "hidden rows are read like the rest. Show them if they belong, and delete them if not."
        )
    if np.isin(lines, sheet.folded_rows).any():
        remarks.note(f"The rows that {path} folds away in groups are read like the rest.")
    if struck.any():
        remarks.caution(
            f"{path} has values struck through in {few_or_roughly(int(struck.sum()), 'row')}, "
            "and they are read like the rest. Delete what was cancelled, or remove the line."
        )
