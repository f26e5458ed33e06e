"""The columns of the tables of the banana prawn season."""

from prawnstock.schemas.columns import INT
from prawnstock.schemas.table import Table

TABLES = [
    Table("ingest/banana_logbook", "A row", {"year": INT}),
    Table("ingest/banana_prices", "A row", {"year": INT}),
]
SHAREABLE: set[str] = set()
