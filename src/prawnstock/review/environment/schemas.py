"""The columns of the tables of the environment report card."""

from prawnstock.engine.schemas.columns import (
    INT,
    MAYBE_INT,
    MAYBE_NUMBER,
    MAYBE_TEXT,
    NUMBER,
    TEXT,
    notes_of,
)
from prawnstock.engine.schemas.table import Table

_SERIES = {"series": TEXT, "region": MAYBE_TEXT}

INGESTED = [
    Table(
        "ingest/environment",
        "A series' value in a month, or in a year if `month` is null",
        {
            "series": TEXT,
            "region": MAYBE_TEXT,
            "year": INT,
            "month": MAYBE_INT,
            "value": MAYBE_NUMBER,
        },
    ),
]

ENVIRONMENT = [
    Table(
        "environment/card",
        "A series' graded year; `months` names those compared, if the season is incomplete",
        {
            **_SERIES,
            "label": TEXT,
            "unit": TEXT,
            "measure": TEXT,
            "year": INT,
            "months": MAYBE_TEXT,
            **dict.fromkeys(["value", "baseline", "anomaly", "standardised"], MAYBE_NUMBER),
            "baseline_years": INT,
            "record_years": INT,
            "percentile": MAYBE_NUMBER,
            "grade": MAYBE_TEXT,
        },
        public="exact",
    ),
    Table(
        "environment/years",
        "A series' value in a year, its anomaly from the baseline, and its trend line",
        {
            **_SERIES,
            "year": INT,
            "value": NUMBER,
            "filled_months": INT,
            **dict.fromkeys(["anomaly", "standardised", "trend"], MAYBE_NUMBER),
        },
        public="exact",
    ),
    Table(
        "environment/trends",
        "A series' change in a decade, and the autocorrelation of its years about that line",
        {
            **_SERIES,
            **dict.fromkeys(["first_year", "last_year", "years"], INT),
            **dict.fromkeys(["per_decade", "lower", "upper"], NUMBER),
            "autocorrelation": MAYBE_NUMBER,
        },
        public="exact",
    ),
    Table(
        "environment/months",
        "A month of the graded season, beside that month in the years before",
        {
            **_SERIES,
            "month": INT,
            **dict.fromkeys(["value", "lowest", "median", "highest"], MAYBE_NUMBER),
        },
        public="exact",
    ),
    notes_of("environment"),
]
