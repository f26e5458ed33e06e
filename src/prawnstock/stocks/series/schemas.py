"""The columns of the tables of the data that a stock model is given."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    INT,
    MAYBE_AMOUNT,
    MAYBE_INT,
    TEXT,
    notes_of,
)
from prawnstock.engine.schemas.table import Table

_OBSERVATION = {"series": TEXT, "year": INT, "period": MAYBE_INT}
INGESTED = [
    Table(
        "ingest/abundance",
        "A value of an index of abundance; one of the whole year has no period",
        {**_OBSERVATION, "value": AMOUNT, "cv": MAYBE_AMOUNT},
    )
]
SERIES = [
    Table(
        "series/annual",
        "A year's catch and effort, as the stock model is given them",
        {"year": INT, "catch_t": AMOUNT, "boat_days": MAYBE_AMOUNT, "standard_days": MAYBE_AMOUNT},
        ["year"],
    ),
    Table(
        "series/abundance",
        "A value of an index that the stock model is given, besides the fishery's own CPUE",
        {**_OBSERVATION, "value": AMOUNT, "cv": MAYBE_AMOUNT},
    ),
    notes_of("series"),
]
