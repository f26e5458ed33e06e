"""What a file's settings say that its rows are, applied to its typed columns."""

from typing import Any

import numpy as np
import pandas as pd

from prawnstock.engine.wording import quoted
from prawnstock.errors import InputError
from prawnstock.inputs.effort import EFFORT_DAYS
from prawnstock.inputs.fields import HOURS_PER_DAY, Spec
from prawnstock.inputs.ingest.clock import fishing_times, seconds_of_day
from prawnstock.inputs.ingest.dates import UndecidedDates, parse_dates
from prawnstock.inputs.ingest.file_spec import (
    BOATS,
    CLOCK,
    CODE,
    RECORD,
    SAILED,
    VERSION,
    part_fields,
)
from prawnstock.inputs.ingest.numbers import parse_number
from prawnstock.inputs.ingest.selection import Selection, matched_as, select
from prawnstock.inputs.ingest.values import FileParser, Parsed, label_of

# Columns that last until the logbook's files are joined, as VERSION and RECORD do.
PART, UNWANTED, SIBLING = "part:", "unwanted:", "sibling:"
BETWEEN_PARTS = "\x1f"
_VERSION_WORDS = dict.fromkeys(
    ("ORIGINAL", "INITIAL", "NEW", "NO", "N", "FALSE"), 0
) | dict.fromkeys(
    ("AMENDED", "AMENDMENT", "REVISED", "CORRECTED", "CORRECTION", "YES", "Y", "TRUE"), 1
)


def interpret(
    spec: Spec, parser: FileParser, parsed: dict[str, Parsed]
) -> tuple[Selection, np.ndarray | None]:
    """Date each row by its fishing day. Gives the rows that are wanted, and any trips' days."""
    file, days = parser.file, None
    if EFFORT_DAYS in parsed:
        days = np.asarray(parsed[EFFORT_DAYS].values)
        days = days / (HOURS_PER_DAY if file.trip_unit == "hours" else 1)
    elif SAILED in parsed and "date" in parsed:
        days = _days_between(np.asarray(parsed[SAILED].values), np.asarray(parsed["date"].values))
    if BOATS in parsed:
        days = np.asarray(parsed[BOATS].values) * (1 if days is None else days)
    if "hours" in parsed and file.hours_unit == "minutes":
        parsed["hours"].values = np.round(np.asarray(parsed["hours"].values) / 60, 6)
    if "date" in parsed:
        clock = pd.Categorical(parsed[CLOCK].values) if CLOCK in parsed else None
        dates = np.asarray(parsed["date"].values)
        parsed["date"].values = fishing_times(dates, clock, file, parser.cautions)
    values = {name: own.values for name, own in parsed.items()}
    selection = select(values, parser.cells.headers, file, parser.cells.lines.size)
    parser.cautions += [
        f"A few values under {quoted(header)} in {file.path} are spelt nearly as one that where "
        "picks, and are left out. Correct them, add them to where, or list them under unless."
        for header in selection.misspelt
    ]
    selection.siblings &= spec.name == "logbook"
    if "catch_kg" in parsed and selection.siblings.any():
        parser.sums_hold = False
        parsed["catch_kg"].values[selection.siblings] = 0
    return selection, days


def _days_between(sailed: np.ndarray, landed: np.ndarray) -> np.ndarray:
    """The time at sea. Where neither date has a time, both are days of the trip."""
    whole = (seconds_of_day(sailed) == 0) & (seconds_of_day(landed) == 0)
    return np.round((landed - sailed) / np.timedelta64(1, "D") + whole, 6)


def with_meaning(
    columns: dict[str, Any], parser: FileParser, selection: Selection, days: np.ndarray | None
) -> dict[str, Any]:
    """The columns of the table, and those that joining the files needs."""
    file = parser.file
    own = {name: values for name, values in columns.items() if ":" not in name}
    own |= {name: columns[name] for name in (CODE, RECORD) if columns.get(name) is not None}
    if days is not None:
        own[EFFORT_DAYS] = days
    if file.vessel_codes and "vessel" in parser.text:
        own["vessel"] = _recoded(own["vessel"], parser, selection)
    if "shot" not in own:
        return own
    if parts := [columns[name] for name in part_fields(file) if columns[name] is not None]:
        labels = pd.DataFrame(dict(enumerate(parts))).astype("str").fillna("")
        own[PART] = pd.Categorical(labels[0].str.cat(labels.iloc[:, 1:], BETWEEN_PARTS))
        own[SIBLING] = selection.siblings.astype(float)
    if columns.get(VERSION) is not None:
        own[VERSION] = _in_order(columns[VERSION], parser)
        own[UNWANTED] = (~selection.wanted & ~selection.siblings).astype(float)
    return own


def _recoded(vessels: pd.Categorical, parser: FileParser, selection: Selection) -> pd.Categorical:
    codes = {
        matched_as(old): label_of(new, "vessel") for old, new in parser.file.vessel_codes.items()
    }
    known = list(map(matched_as, vessels.categories))
    for number, code in enumerate(codes, 1):
        selection.tried[f"item {number} of vessel_codes"] = code in known
    names = [codes.get(key, name) for key, name in zip(known, vessels.categories, strict=True)]
    return pd.Categorical(pd.Series(names, dtype="str")).take(vessels.codes, allow_fill=True)


def _in_order(versions: pd.Categorical, parser: FileParser) -> np.ndarray:
    """A number that is larger for a later version. A blank one is the first."""
    file, labels = parser.file, list(versions.categories)
    place = f"{file.path}, column {quoted(parser.cells.headers[VERSION])}"
    numbers = np.array([parse_number(label.removeprefix("V"), ".") for label in labels], float)
    if set(labels) <= set(_VERSION_WORDS):
        numbers = np.array([_VERSION_WORDS[label] for label in labels], float)
    elif np.isnan(numbers).mean() > 0.5:
        counts = np.bincount(versions.codes[versions.codes >= 0], minlength=len(labels))
        order = "auto" if "%" in file.date_format else file.date_format
        try:
            moments = parse_dates(labels, counts, order, file.two_digit_years_from).moments
        except UndecidedDates as fault:
            raise InputError(f"{place}: {fault}") from None
        numbers = (moments - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    # A repeated header is no version, and its row is dropped.
    numbers[[label == label_of(parser.cells.headers[VERSION]) for label in labels]] = -np.inf
    if np.isnan(numbers).any():
        at = int(np.isnan(numbers).argmax())
        raise InputError(
            f"{place}, line {parser.cells.lines[np.argmax(versions.codes == at)]}: "
            f"{quoted(labels[at])} is not a number, a date, original or amended, so the "
            "versions have no order. To leave out records by their status, use unless."
        )
    return np.append(numbers, -np.inf)[versions.codes]
