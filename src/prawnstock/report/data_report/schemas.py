"""The columns of the tables of the data report. All of them may be shared."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_INT,
    PERIOD,
    PERIOD_KEY,
    POSITION,
    TEXT,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table

DATA_REPORT = [
    Table(
        "data_report/periods",
        "A period's catch and effort, unless withheld; `records` have their own unit of effort",
        {**PERIOD, "catch_t": MAYBE_AMOUNT, "effort": MAYBE_AMOUNT, "withheld": FLAG},
        PERIOD_KEY,
        public="rounded",
    ),
    Table(
        "data_report/annual",
        "A year's totals of what is disclosed; the flags say which leave something out",
        {
            "year": INT,
            "catch_t": MAYBE_AMOUNT,
            "effort": MAYBE_AMOUNT,
            "vessels": MAYBE_INT,
            "nominal": MAYBE_AMOUNT,
            "standardised": MAYBE_AMOUNT,
            "catch_partial": FLAG,
            "days_partial": FLAG,
        },
        ["year"],
        public="rounded",
    ),
    Table(
        "data_report/indices",
        "A value of an index of abundance that was given",
        {"series": TEXT, "year": INT, "period": MAYBE_INT, "value": AMOUNT},
    ),
    Table(
        "data_report/season",
        "A month's or period's share of the catch and effort of all years, rounded",
        {"part": TEXT, "catch": MAYBE_AMOUNT, "effort": MAYBE_AMOUNT},
        ["part"],
        public="rounded",
    ),
    Table(
        "data_report/months",
        "Whether a month of a fishing year has records, unless its period is withheld",
        {"year": INT, "month": INT, "state": one_of("records", "none", "withheld")},
        ["year", "month"],
        public="rounded",
    ),
    Table(
        "data_report/cells",
        "A cell of the map that may be shown, by its centre, with the class of its share of effort",
        {**POSITION, "share_from": AMOUNT, "share_to": AMOUNT},
        public="exact",
    ),
    Table(
        "data_report/map",
        "The map's cells and limit, and the share of positioned effort that it lacks, rounded up "
        "(one row)",
        {"degrees": AMOUNT, "min_vessels": INT, "withheld_at_most": AMOUNT},
        public="rounded",
    ),
    Table(
        "data_report/outlines",
        "A corner of a ring in the outline of a region",
        {"ring": INT, "of_stock": FLAG, **POSITION},
    ),
    Table(
        "data_report/coverage",
        "The share of a year's effort for which something is known, to a multiple of `step`; "
        "0 and 1 are exact",
        {"year": INT, "item": TEXT, "share": AMOUNT, "step": AMOUNT},
        ["year", "item"],
        public="rounded",
    ),
    Table(
        "data_report/set_aside",
        "Roughly how many rows or values of an input were set aside for one cause",
        {"input": TEXT, "cause": TEXT, "amount": TEXT},
        public="rounded",
    ),
    notes_of("data_report"),
]
