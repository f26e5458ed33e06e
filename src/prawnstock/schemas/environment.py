"""The columns of the tables of the environment report card."""

from prawnstock.schemas.columns import INT, MAYBE_INT, MAYBE_NUMBER, MAYBE_TEXT, TEXT
from prawnstock.schemas.table import Table

TABLES = [
    Table(
        "ingest/environment",
        "A row",
        {
            "series": TEXT,
            "region": MAYBE_TEXT,
            "year": INT,
            "month": MAYBE_INT,
            "value": MAYBE_NUMBER,
        },
    ),
]
SHAREABLE: set[str] = set()
