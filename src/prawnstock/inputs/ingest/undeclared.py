"""Columns that a file's settings do not name, and that show its rows to be something else."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from prawnstock.engine.settings.files import InputFile
from prawnstock.engine.wording import as_yaml, listed, quoted
from prawnstock.errors import InputError
from prawnstock.inputs.effort import EFFORT_DAYS
from prawnstock.inputs.fields import Field, Kind, Spec
from prawnstock.inputs.ingest.file_spec import LONGEST_TRIP_DAYS, SPECIES_HEADER
from prawnstock.inputs.ingest.formats import read_cells
from prawnstock.inputs.ingest.header import Wanted, plain
from prawnstock.inputs.ingest.quantities import FLAGS, unit_in
from prawnstock.inputs.ingest.values import FileParser
from prawnstock.inputs.settings import Limits

_OF_A_TRIP = (
    "(?:no|num|number|of|total|at|sea|trip|boat|effort|fishing|fished|fish|trawl|trawled|absent"
    "|out|away|in|per)*"
)
TRIP_DAYS_HEADER = re.compile(
    rf"{_OF_A_TRIP}(days|nights|das|trip(len|length|dur|duration)(days)?|seatime){_OF_A_TRIP}"
)
# What a header, without its case and punctuation, may be about.
_SIGNS: dict[str, tuple[Kind, re.Pattern[str]]] = {
    "species": ("text", SPECIES_HEADER),
    "days": ("number", TRIP_DAYS_HEADER),
    "boats": (
        "number",
        re.compile(r"(n|no|num|number|total)(of)?(boats|vessels)|boats|vessels|(boat|vessel)count"),
    ),
    "activity": ("text", re.compile(r".*(activity|operation|daytype|fished).*")),
    "sailed": (
        "date",
        re.compile(
            r".*(sail|depart|return|land|tripstart|tripend).*|(start|end)date|date(start|end)"
        ),
    ),
    "part": (
        "text",
        re.compile(
            r"(net|side|codend|rig|grade|size|product)(no|num|number|id|code|side|class|form)?"
        ),
    ),
    "version": (
        "text",
        re.compile(
            r".*(version|revis|amend|supersed|correct|status|cancel|delet|void|modified|updated).*"
        ),
    ),
    "unit": ("text", re.compile(r"(catch|weight|mass|quantity|qty)?(units?|uom)(code)?")),
    "hours": ("number", re.compile(r".*(hours|hrs).*|(tow|trawl|haul|shot)?duration")),
    "gear": ("text", re.compile(r"(gear|method|fishingmethod)(code|type|name)?")),
}
_WITHDRAWN = re.compile(r"SUPERSEDED|REPLACED|CANCELL?ED|DELETED|VOID(ED)?|REJECTED|WITHDRAWN")
_FLAGS_WITHDRAWN = re.compile(r"(is)?(superseded|cancel+ed|deleted|void(ed)?)(flag|ind)?")
_IDLE = re.compile(r".*(STEAM|TRANSIT|IN PORT|AT ANCHOR|ANCHORED|(NOT|NO|NON)[ -]FISH|BREAKDOWN).*")
_PACKS = re.compile(r"(BOX|CARTON|CTN|BASKET|BAG|BIN|BUSHEL|CASE)\w*|G|GRAMS?")
# Rows are taken for trips if this share last over a day, and no more than this could not have.
LEAST_LONG, MOST_IMPOSSIBLE = 0.2, 0.1
_MOST_NAMED = 4


@dataclass(frozen=True)
class _Column:
    """A column that is not read, beside the rows that are."""

    header: str
    values: pd.Series
    rows: pd.DataFrame

    @property
    def labels(self) -> list[str]:
        return list(self.values.dropna().astype("str").value_counts().index)

    @property
    def named(self) -> str:
        return listed([*self.labels[:_MOST_NAMED], *["others"][: len(self.labels) > _MOST_NAMED]])

    def varies_within(self, *keys: str) -> bool:
        """Whether it differs among rows of one vessel and date, that also share these."""
        rows = self.rows.assign(date=self.rows["date"].dt.floor("D"), moment=self.rows["date"])
        rows = rows[["vessel", "date", *keys]].assign(own=self.values).drop_duplicates()
        return bool(rows.duplicated(["vessel", "date", *keys]).any())


def notice_columns(
    data: bytes,
    spec: Spec,
    file: InputFile,
    limits: Limits,
    header: Sequence[str],
    read: Mapping[str, str],
    rows: pd.DataFrame,
    cautions: list[str],
    notes: list[str],
) -> None:
    """`header` is the file's whole row of them, and `read` has those of its fields."""
    covariates = {field.name for field in spec.fields if field.covariate and field.kind != "kg"}
    taken = [
        part for name, own in read.items() if name not in covariates for part in own.split(" + ")
    ]
    said = set(map(plain, [*taken, *file.ignored]))
    daily = spec.name in ("logbook", "banana_logbook")
    signs = ["species", "unit", "gear", "version", *["part"] * (spec.name == "logbook")]
    signs += ["days", "sailed"] * (daily and EFFORT_DAYS not in rows)
    signs += ["boats", "activity"] * (spec.name == "logbook")
    signs += ["hours"] * ("hours" in rows and "hours" not in read)
    fields = [
        Field(f"{sign}:{own.strip()}", _SIGNS[sign][0], own.strip(), essential=False, optional=True)
        for own in dict.fromkeys(header)
        for sign in signs
        if plain(own) not in said and _SIGNS[sign][1].fullmatch(plain(own))
    ]
    rows = rows[~rows["faulty"]]
    for name, values in _read_again(data, spec, fields, file, limits, rows["line"]):
        sign, _, own = name.partition(":")
        column = _Column(own, values.set_axis(rows.index), rows)
        if found := _finding(sign, column, spec, file):
            (notes if sign in ("gear", "hours") else cautions).append(
                f"The column {quoted(own)} of {file.path} {found} If it has no bearing, list it "
                "under ignored."
            )


def _read_again(
    data: bytes, spec: Spec, fields: list[Field], file: InputFile, limits: Limits, lines: pd.Series
) -> Iterator[tuple[str, pd.Series]]:
    """Apart from the first reading, so that no fault in these columns can stop the run."""
    if not fields:
        return
    spec = replace(spec, fields=[spec.fields[0], *fields])
    mapped = {key: own for key, own in file.columns.items() if key == spec.fields[0].header}
    file = file.model_copy(update={"columns": mapped, "cell_codes": None})
    try:
        cells = read_cells(data, file, Wanted(spec, file), limits)
    except InputError:
        return
    for name, column in FileParser(cells, fields, file).parse().items():
        yield name, pd.Series(column.values, cells.lines).reindex(lines)


def _finding(sign: str, column: _Column, spec: Spec, file: InputFile) -> str | None:
    """The rest of a sentence that names the column."""
    if sign in ("days", "sailed"):
        return _of_trips(sign, column, spec)
    header, labels = as_yaml(column.header), column.labels
    if sign == "hours" and labels:
        return f"is not read. If it is the hours fished, set columns: {{hours: {header}}}."
    if sign in ("species", "gear") and len(labels) > 1:
        both = f" To sum them, set split_by: {header}." * (
            sign == "species" and "shot" in column.rows
        )
        return (
            f"has {column.named}, and all are counted as the stock's. To keep one, set where: "
            f"{{{header}: {as_yaml(labels[0])}}}.{both}"
        )
    if sign == "boats" and (column.values > 1).any():
        return (
            "is over 1 in some rows, and each counts as one boat day. To count every boat, set "
            f"columns: {{boats: {header}}}."
        )
    units = {unit_in(label) or bool(_PACKS.fullmatch(label)) for label in labels}
    if sign == "unit" and units - {file.mass_unit or "kg", False}:
        return (
            f"has {column.named}, and every catch is read as {file.mass_unit or 'kg'}. List the "
            f"file once for each unit, with its mass_unit and where: "
            f"{{{header}: {as_yaml(labels[0])}}}."
        )
    if sign == "part" and column.varies_within("moment", "latitude", "longitude", "hours"):
        return (
            "differs among rows that seem to be of one tow, whose hours are then counted more "
            f"than once. To count them once, set split_by: {header}."
        )
    marks = {"version": _WITHDRAWN, "activity": _IDLE}
    gone = list(filter(marks[sign].fullmatch, labels)) if sign in marks else []
    if sign == "version" and _FLAGS_WITHDRAWN.fullmatch(plain(column.header)):
        gone += [label for label in labels if FLAGS.get(label.lower()) or label == "X"]
    if gone:
        return (
            f"marks some records as {listed(gone)}, and they are counted. To leave them out, set "
            f"unless: {{{header}: [{', '.join(map(as_yaml, gone))}]}}."
        )
    unordered = sign == "version" and "shot" in column.rows and not file.version
    if unordered and column.varies_within("moment", "shot"):
        return (
            "differs among records of one vessel and date. If the later ones are corrections, "
            f"set version: {header}; and, if each replaces a whole form, "
            "set record to the header of the form's number."
        )
    return None


def _of_trips(sign: str, column: _Column, spec: Spec) -> str | None:
    """A daily logbook may well give its trip's length, but then has rows on its other days."""
    rows, days = column.rows, column.values
    after = False
    if sign == "sailed":
        days = (rows["date"].dt.floor("D") - days.dt.floor("D")) / pd.Timedelta(days=1)
        after, days = days.median() < 0, days.abs() + 1
    trips = rows[["vessel", "date"]].assign(date=rows["date"].dt.floor("D"), days=days)
    trips = trips[trips["days"].between(0, LONGEST_TRIP_DAYS)].drop_duplicates(["vessel", "date"])
    if trips.empty or (trips["days"] > 1).mean() < LEAST_LONG:
        return None
    if max(overlapping(trips, trips["days"]), consecutive(trips)) > MOST_IMPOSSIBLE:
        return None
    remedy = f"set rows: trips and columns: {{{sign}: {as_yaml(column.header)}}}"
    if after:
        remedy = "set rows: trips, and under columns give it as date, and the other as sailed"
    if spec.name != "logbook":
        remedy = "give this input a row for each day"
    return (
        f"shows rows of {trips['days'].mean():.1f} days on average, and each counts as one boat "
        f"day. If a row is a trip, {remedy}."
    )


def consecutive(trips: pd.DataFrame) -> float:
    """The share of long rows with another of their vessel on both the day before and the next."""
    trips = trips.sort_values(["vessel", "date"])
    dates = trips.groupby("vessel", observed=True)["date"]
    between = np.logical_and(*(dates.diff(step).abs() <= pd.Timedelta(days=1) for step in (1, -1)))
    return float(between[trips["days"] > 1].mean())


def overlapping(rows: pd.DataFrame, days: pd.Series) -> float:
    """The share of rows that could not last so long, whichever end of a trip their dates are."""
    rows = rows.assign(days=days).sort_values(["vessel", "date"])
    dates = rows.groupby("vessel", observed=True)["date"]
    gaps = (dates.diff(step).abs() / pd.Timedelta(days=1) for step in (1, -1))
    # Trips may share the date on which one lands and the next sails.
    return min(float((gap < rows["days"] - 1).mean()) for gap in gaps)
