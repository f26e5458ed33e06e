"""The columns of the tables of the production model."""

from prawnstock.engine.schemas.columns import INT, NUMBER
from prawnstock.engine.schemas.table import Table

INGESTED = [
    Table(
        "ingest/recruitment_priors",
        "An earlier estimate of a deviation",
        {"year": INT, "deviation": NUMBER, "lower": NUMBER, "upper": NUMBER},
        ["year"],
    ),
]
