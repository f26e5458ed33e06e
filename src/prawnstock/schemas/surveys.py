"""The columns of the tables of the survey indices."""

from prawnstock.schemas.columns import INT
from prawnstock.schemas.table import Table

TABLES = [
    Table("ingest/survey_trawls", "A row", {"year": INT}),
    Table("ingest/survey_strata", "A row", {"year": INT}),
]
SHAREABLE: set[str] = set()
