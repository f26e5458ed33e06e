"""The columns of the tables of the delay-difference model (Turnbull 2019)."""

from prawnstock.engine.schemas.columns import AMOUNT, INT, PERIOD, PERIOD_KEY
from prawnstock.engine.schemas.table import Table

INGESTED = [
    Table(
        "ingest/fleets",
        "A period's catch, and each fleet's effort",
        {**PERIOD, "catch_kg": AMOUNT},
        PERIOD_KEY,
        covariates=True,
    ),
    Table(
        "ingest/coverage",
        "The share of a year's fishing that was logged",
        {"year": INT, "coverage": AMOUNT},
        ["year"],
    ),
]
