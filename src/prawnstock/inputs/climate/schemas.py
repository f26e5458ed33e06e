"""The columns of the tables of the climate series."""

from prawnstock.engine.schemas.columns import AMOUNT, INT, NUMBER
from prawnstock.engine.schemas.table import Table

INGESTED = [
    Table(
        "ingest/soi",
        "A month's Southern Oscillation Index",
        {"year": INT, "month": INT, "soi": NUMBER},
        ["year", "month"],
    ),
    Table(
        "ingest/rainfall",
        "A month's rain",
        {"year": INT, "month": INT, "rainfall_mm": AMOUNT},
        ["year", "month"],
    ),
]
