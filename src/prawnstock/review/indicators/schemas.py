"""The columns of the tables of the indicators."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_INT,
    MAYBE_NUMBER,
    MAYBE_TEXT,
    TEXT,
    one_of,
)
from prawnstock.engine.schemas.table import Table, with_fractions

INGESTED = [
    Table(
        "ingest/size_grades",
        "A month's catch of a size grade",
        {"year": INT, "month": INT, "grade": TEXT, "catch_kg": AMOUNT},
        ["year", "month", "grade"],
    ),
]

INDICATORS = [
    Table(
        "indicators/environment",
        "A year's January SOI, rain of January and February, and outlook for CPUE",
        {
            "year": INT,
            "soi": MAYBE_NUMBER,
            "rainfall_mm": MAYBE_AMOUNT,
            "median_mm": AMOUNT,
            "phase": MAYBE_TEXT,
            "outlook": MAYBE_TEXT,
        },
        ["year"],
        public="exact",
    ),
    Table(
        "indicators/months",
        "A fished calendar month of a fishing year; `stopped` if an earlier month of its season "
        "was `below` the trigger",
        {
            "year": INT,
            "month": INT,
            "season": MAYBE_INT,
            "boat_days": AMOUNT,
            "catch_kg": AMOUNT,
            "kg_per_day": AMOUNT,
            **dict.fromkeys(["complete", "below", "stopped", "withheld"], FLAG),
        },
        ["year", "month"],
        version=2,
        migrations={1: with_fractions("boat_days")},
    ),
    Table(
        "indicators/trigger",
        "A year's first month below the trigger, and the catch that stopping would have forgone",
        {
            "year": INT,
            "first_month": MAYBE_INT,
            "forgone_kg": AMOUNT,
            "forgone_share": AMOUNT,
            "withheld": FLAG,
        },
        ["year"],
    ),
    Table(
        "indicators/season_rule",
        "Whether a year would close the next first season",
        {"year": INT, "kg_per_day": AMOUNT, "closes": FLAG, "withheld": FLAG},
        ["year"],
    ),
    Table(
        "indicators/grades",
        "A grade's share of a year's or a calendar month's catch",
        {"by": one_of("year", "month"), "at": INT, "grade": TEXT, "share": AMOUNT},
    ),
    Table(
        "indicators/early_grade",
        "A year's early catch of one grade, and its season's catch",
        {"year": INT, "grade_kg": AMOUNT, "season_kg": AMOUNT, "withheld": FLAG},
        ["year"],
    ),
    Table(
        "indicators/early_grade_fit",
        "Their correlation (one row)",
        {"years": INT, "correlation": MAYBE_NUMBER, "p_value": MAYBE_AMOUNT},
    ),
]
