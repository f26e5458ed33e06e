"""The one reader: any input file to typed rows, with every fault recorded."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from prawnstock.engine.settings.files import InputFile
from prawnstock.engine.wording import year_ranges
from prawnstock.errors import InputError
from prawnstock.inputs.fields import Field, Spec
from prawnstock.inputs.ingest.column import tidy
from prawnstock.inputs.ingest.file_spec import LONGEST_TRIP_DAYS, SAILED
from prawnstock.inputs.ingest.formats import read_cells
from prawnstock.inputs.ingest.header import Wanted, is_footer, plain
from prawnstock.inputs.ingest.meaning import interpret, with_meaning
from prawnstock.inputs.ingest.positions import on_the_globe
from prawnstock.inputs.ingest.problems import Problems, RefusedInputs
from prawnstock.inputs.ingest.undeclared import notice_columns
from prawnstock.inputs.ingest.values import FileParser, Parsed
from prawnstock.inputs.settings import Limits

_CODES = "or list it under missing if it means that nothing was recorded"

_PERHAPS_TRIPS = (
    " They are too long for a day: if a row is a trip, set rows: trips, and give the header of its "
    "days as columns.days."
)


@dataclass
class Records:
    """One file's rows below its header, but for blank ones."""

    file: InputFile
    rows: pd.DataFrame
    """The fields, `line`, and `faulty`, which marks a row that is set aside. A logbook's may also
    have the columns of `meaning.py`."""
    headers: dict[str, str]
    furniture: int
    """Totals rows and repeated headers, which are not in `rows`."""
    read_as: str
    faults: pd.DataFrame
    cautions: list[str]
    open_ended: bool
    notes: Sequence[str] = ()
    tried: dict[str, bool] = dataclasses.field(default_factory=dict)
    """Whether each value under `where` and `unless` matched a row."""
    found: str = ""
    """What the file has under the headers of `where`."""
    picked: tuple[int, int] = (0, 0)
    """How many of its rows those two pick, and how many it has."""

    def period(self) -> str:
        """The years that the rows span."""
        rows = self.rows
        if "date" in rows:
            years = rows["date"].agg(["min", "max"]).dropna().map(lambda date: date.year)
        else:
            years = rows.get("year", pd.Series(dtype=float)).dropna()
        return year_ranges(range(int(years.min()), int(years.max()) + 1)) if len(years) else ""


def read_file(data: bytes, spec: Spec, file: InputFile, limits: Limits) -> Records:
    """Faults of single rows are recorded. A fault of the whole file raises InputError."""
    problems, wanted = Problems(), Wanted(spec, file)
    cells = read_cells(data, file, wanted, limits)
    parser = FileParser(cells, spec.fields, file)
    parsed, cautions = parser.parse(), parser.cautions
    selection, days = interpret(spec, parser, parsed)
    fields = [field for field in spec.fields if field.name in parsed]
    bad = {field.name: _bad_values(field, parsed[field.name], days) for field in fields}
    faulty = np.zeros(cells.lines.size, bool)
    for field in fields:
        faulty |= bad[field.name] & field.essential
    blank, furniture = _not_data(spec, parser, parsed, np.flatnonzero(faulty), cautions)
    is_data = np.ones(faulty.size, bool)
    is_data[[*blank, *furniture]] = False
    total = int(is_data.sum())
    # A record that is not wanted may still lend its effort, or replace an earlier one.
    carried = is_data & ~faulty & (selection.siblings | bool(file.version))
    is_data &= selection.wanted

    columns = {}
    for field in spec.fields:
        if field.name not in parsed:
            columns[field.name] = None if ":" in field.name else _absent(field, faulty.size)
            continue
        values, at = parsed[field.name].values, np.flatnonzero(bad[field.name] & is_data)
        if at.size and not (file.cell_codes and field.kind == "longitude"):
            _record(field, parser, parsed[field.name], at, problems, days is not None)
        if not field.essential and at.size > is_data.sum() / 2:
            trips = field.daily and days is None and (values[at] > field.maximum).all()
            cautions.append(
                f"Most values of {cells.headers[field.name]} in {file.path} cannot be used."
                + _PERHAPS_TRIPS * bool(trips)
            )
        if isinstance(values, np.ndarray) and bad[field.name].any():
            values[bad[field.name]] = None
        columns[field.name] = values
    columns = with_meaning(columns, parser, selection, days)
    rows = pd.DataFrame(columns | {"line": cells.lines, "faulty": faulty}, copy=False)
    rows = rows if (is_data | carried).all() else rows[is_data | carried]

    ragged = [(line, row) for line, row in cells.malformed if not is_footer(row)]
    if ragged:
        lines, texts = zip(*ragged, strict=True)
        problems.add(
            file.path,
            lines,
            "",
            [" | ".join(row)[:200] for row in texts],
            [
                f"does not line up with the header: it has {len(row)} of {cells.width} cells"
                for row in texts
            ],
            "Look for a missing or unquoted separator, or delete the line if it is not data.",
        )
        rows = rows.reset_index(drop=True).reindex(range(len(rows) + len(ragged)))
        added = rows["line"].isna()
        rows.loc[added, "line"] = lines
        rows = rows.assign(faulty=rows["faulty"].ne(False), line=rows["line"].astype(int))
    if fatal := [*wanted.faults, *parser.faults]:
        raise RefusedInputs(fatal, problems.table())
    if rows.empty and not total:
        raise InputError(
            f"{file.path}: the file has a header and no rows. Export it again with its data."
        )
    totals = len(furniture) + len(cells.malformed) - len(ragged)
    notes = list(cells.notes)
    if "vessel" in rows and any(field.kind == "kg" for field in spec.fields):
        columns_read = wanted.header, cells.headers
        notice_columns(data, spec, file, limits, *columns_read, rows, cautions, notes)
    return Records(
        file,
        rows.reset_index(drop=True),
        cells.headers,
        totals,
        cells.read_as,
        problems.table(),
        cautions,
        cells.open_ended,
        notes,
        selection.tried,
        selection.found,
        (int(is_data.sum()), total),
    )


def _bad_values(field: Field, column: Parsed, days: np.ndarray | None) -> np.ndarray:
    bad = np.asarray(pd.isna(column.values))
    if field.name == SAILED and days is not None:
        return bad | (days <= 0) | (days > LONGEST_TRIP_DAYS)
    if np.isfinite([field.minimum, field.maximum]).any():
        most = field.maximum * (np.ceil(days) if field.daily and days is not None else 1)
        bad = bad | (column.values < field.minimum) | (column.values > most)
    return bad if field.essential else bad & ~column.missing


def _absent(field: Field, rows: int) -> np.ndarray | pd.Categorical:
    if field.kind in ("text", "prose"):
        return pd.Categorical.from_codes(np.full(rows, -1, np.int8), pd.Index([], dtype="str"))
    return np.full(rows, field.absent, float)


def _record(
    field: Field,
    parser: FileParser,
    column: Parsed,
    at: np.ndarray,
    problems: Problems,
    trips: bool,
) -> None:
    texts = np.array(parser.text[field.name].take(at).to_pylist(), dtype=object)
    missing, unread = column.missing[at], pd.isna(column.values[at])
    limits = (
        f"{field.minimum:g} to {field.maximum:g}"
        if np.isfinite(field.maximum)
        else f"{field.minimum:g} or more"
    )
    if field.name == SAILED:
        limits = f"up to {LONGEST_TRIP_DAYS} days before the trip's date"
    limits += " for each day" * (trips and field.daily)
    zero = " A day with no catch needs a 0." if field.name == "catch_kg" else ""
    hint = field.hint and f" {field.hint}"
    for chosen, reason, remedy in [
        (missing, "has no value, and the row needs one", f"Fill it in.{zero}"),
        (unread & ~missing, f"is not {column.expected}", f"Correct it, {_CODES}."),
        (~unread, f"is out of range ({limits})", f"Correct it or its unit, {_CODES}.{hint}"),
    ]:
        problems.add(
            parser.file.path,
            parser.cells.lines[at[chosen]],
            parser.cells.headers[field.name],
            texts[chosen],
            reason,
            remedy,
            "row" if field.essential else "value",
        )


def _not_data(
    spec: Spec,
    parser: FileParser,
    parsed: dict[str, Parsed],
    suspects: np.ndarray,
    cautions: list[str],
) -> tuple[list[int], list[int]]:
    """Among faulty rows: the blank ones, and those that are totals or repeat the header."""
    texts = {name: column.take(suspects).to_pylist() for name, column in parser.text.items()}
    headers = [plain(parser.cells.headers[name]) for name in texts]
    blank, furniture, unlabelled = [], [], []
    # What tells a record from a total: its date or year, or for a grid its position.
    key = next((name for name in ("date", "year", "latitude") if name in parsed), None)
    # A vessel may be called Total; its rows have a date or a position that is not a sum.
    is_record = np.zeros(parser.cells.lines.size, bool)
    if key == "date" and suspects.size:
        is_record = ~np.asarray(pd.isna(parsed["date"].values))
        if {"latitude", "longitude"} <= set(parsed):
            angles = (np.asarray(parsed[axis].values) for axis in ("latitude", "longitude"))
            is_record |= np.logical_and(*on_the_globe(*angles))
    for i, row in enumerate(suspects.tolist()):
        cells = [column[i] for column in texts.values()]
        if not any(map(tidy, cells)):
            blank.append(row)
        elif is_record[row]:
            continue
        elif any(is_footer([cell]) for cell in cells) or list(map(plain, cells)) == headers:
            furniture.append(row)
        elif key and parsed[key].missing[row]:
            unlabelled.append(row)

    summed = spec.mass or next((f.name for f in spec.fields if f.kind == "kg"), None)
    if not (summed and summed in parsed and (furniture or unlabelled)):
        return blank, furniture
    rows = np.setdiff1d(np.arange(parser.cells.lines.size), blank, assume_unique=True)
    if len(rows) > 1 and (foot := rows[-1]) in (*furniture, *unlabelled):
        amounts = np.asarray(parsed[summed].values)
        above = np.setdiff1d(rows[:-1], furniture)
        adds_up = np.isclose(amounts[foot], np.nansum(amounts[above]), rtol=1e-4, atol=0.5)
        if foot in unlabelled and adds_up and above.size > 1:
            furniture.append(foot)
        elif (
            furniture == [foot] and np.isfinite(amounts[foot]) and not adds_up and parser.sums_hold
        ):
            cautions.append(  # with no line number, which would count the withheld rows too
                f"The total at the foot of {parser.file.path} is not the sum of the rows above "
                "it: rows may be missing or unreadable."
            )
    return blank, furniture
