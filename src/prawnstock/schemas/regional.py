"""The columns of the tables of the regional model."""

from prawnstock.schemas.columns import INT
from prawnstock.schemas.table import Table

TABLES = [
    Table("ingest/regional_catch", "A row", {"year": INT}),
    Table("ingest/regional_lengths", "A row", {"year": INT}),
]
SHAREABLE: set[str] = set()
