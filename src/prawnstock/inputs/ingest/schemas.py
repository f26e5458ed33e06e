"""The columns of the tables of the catch, the effort and their account."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    BOAT_DAY,
    BOAT_DAY_KEY,
    ENTRY,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_DATE,
    MAYBE_INT,
    MAYBE_NUMBER,
    MAYBE_TEXT,
    NUMBER,
    PERIOD,
    PERIOD_KEY,
    POSITION,
    TEXT,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table
from prawnstock.inputs.settings import SUSPICIONS

INGESTED = [
    Table(
        "ingest/logbook",
        "A vessel's day, in or out of the stock's region; or its trip, with `effort.days`",
        BOAT_DAY,
        BOAT_DAY_KEY,
        covariates=True,
    ),
    Table(
        "ingest/grid",
        "A grid cell",
        {"cell": INT, **POSITION, "region": MAYBE_TEXT},
        ["cell"],
        covariates=True,
    ),
    Table(
        "ingest/vessels",
        "A vessel's gear in a year; `imputed` lists the columns that were filled in",
        {"vessel": TEXT, "year": INT, "imputed": TEXT},
        ["vessel", "year"],
        covariates=True,
    ),
    Table(
        "ingest/records",
        "A vessel's catch and effort in a shot, or over a longer time",
        {
            "vessel": TEXT,
            "year": INT,
            "month": MAYBE_INT,
            "region": MAYBE_TEXT,
            "latitude": MAYBE_NUMBER,
            "longitude": MAYBE_NUMBER,
            "effort": AMOUNT,
            "catch_kg": AMOUNT,
        },
        covariates=True,
    ),
    Table("ingest/catch", "A period's catch", {**PERIOD, "catch_t": AMOUNT}, PERIOD_KEY),
    Table(
        "ingest/annual_catch",
        "A year's catch",
        {"year": INT, "catch_t": AMOUNT, "all_areas_t": MAYBE_AMOUNT},
        ["year"],
    ),
    Table(
        "ingest/boat_days",
        "A period's effort",
        {**PERIOD, "boat_days": AMOUNT, "withheld": FLAG},
        PERIOD_KEY,
    ),
]

_FOUND = {"input": TEXT, "kind": one_of(*SUSPICIONS), "column": TEXT}
_STATUS = one_of("open", "accepted", "left_out")

SCREENED = [
    Table(
        "ingest/findings",
        "Records that are implausible for one reason, with their effect and the remedy",
        {
            "finding": INT,
            **_FOUND,
            "vessel": MAYBE_TEXT,
            "first_year": INT,
            "last_year": INT,
            "rows": INT,
            "material": FLAG,
            "status": _STATUS,
            "message": TEXT,
        },
        ["finding"],
    ),
    Table(
        "ingest/suspects",
        "A record that a finding names, with the value that would have been plausible",
        {
            "finding": INT,
            **_FOUND,
            "file": TEXT,
            "line": INT,
            "vessel": TEXT,
            "date": MAYBE_DATE,
            "year": INT,
            "value": NUMBER,
            "expected": MAYBE_NUMBER,
        },
    ),
    Table(
        "ingest/screening",
        "A year's implausible records of one kind: roughly how many, and `effect`, the share by "
        "which they raise the column's total (or lower it, if negative)",
        {**_FOUND, "year": INT, "status": _STATUS, "rows": TEXT, "effect": MAYBE_NUMBER},
        public="rounded",
    ),
]

INGEST = [
    Table(
        "ingest/gear_coverage",
        "A year's boat days in the region, by how their vessel's gear is known",
        {"year": INT, "recorded": INT, "imputed": INT, "unknown": INT},
        ["year"],
    ),
    Table(
        "ingest/rejected",
        "A fault, and whether its row or only its value was set aside",
        {
            "file": TEXT,
            "line": INT,
            "column": TEXT,
            "value": TEXT,
            "reason": TEXT,
            "remedy": TEXT,
            "set_aside": one_of("row", "value"),
        },
    ),
    Table(
        "ingest/files",
        "An input file",
        {
            "input": TEXT,
            "file": TEXT,
            "sha256": TEXT,
            "read_as": TEXT,
            "originator": TEXT,
            "period": TEXT,
            "access": TEXT,
        },
        public="rounded",
    ),
    Table("ingest/ledger", "A line of an input's account, from its files to its table", ENTRY),
    Table(
        "ingest/removed",
        "A logbook record that was taken out, with its line of the ledger",
        {"item": TEXT, "vessel": MAYBE_TEXT, "date": MAYBE_DATE, "catch_kg": MAYBE_NUMBER},
    ),
    Table(
        "ingest/labels",
        "A vessel, a region or a level of a category, in an input",
        {"input": TEXT, "column": TEXT, "label": TEXT},
    ),
    *SCREENED,
    notes_of("ingest"),
]
