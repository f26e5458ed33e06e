"""The columns of the tables of the production model."""

from prawnstock.engine.schemas.columns import INT, NUMBER
from prawnstock.engine.schemas.table import Table

# What an index's name follows in the names of its catchability and of its error.
INDEX_Q, INDEX_SD = "index_q_", "index_sd_"

INGESTED = [
    Table(
        "ingest/recruitment_priors",
        "An earlier estimate of a deviation",
        {"year": INT, "deviation": NUMBER, "lower": NUMBER, "upper": NUMBER},
        ["year"],
    ),
]
