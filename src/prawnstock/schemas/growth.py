"""The columns of the tables of growth from length frequencies."""

from prawnstock.schemas.columns import INT
from prawnstock.schemas.table import Table

TABLES = [
    Table("ingest/length_frequencies", "A row", {"year": INT}),
]
SHAREABLE: set[str] = set()
