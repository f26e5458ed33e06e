"""The columns of the tables of reconciliation."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    DATE,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    POSITION,
    TEXT,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table

INGESTED = [
    Table(
        "ingest/landings",
        "A vessel's landings in a year",
        {"vessel": TEXT, "year": INT, "landed_kg": AMOUNT},
        ["vessel", "year"],
    ),
    Table(
        "ingest/positions",
        "A monitored position",
        {"vessel": TEXT, "date": DATE, **POSITION, "in_region": FLAG},
    ),
]

RECONCILE = [
    Table(
        "reconcile/landings",
        "A vessel's year in the logbook and in the landings; `factor` is the scaling applied",
        {
            "vessel": TEXT,
            "year": INT,
            "logged_kg": MAYBE_AMOUNT,
            "landed_kg": MAYBE_AMOUNT,
            "outcome": one_of("agrees", "differs", "not_landed", "not_logged"),
            "factor": AMOUNT,
        },
        ["vessel", "year"],
    ),
    Table(
        "reconcile/positions",
        "A vessel's day in the logbook and in the monitoring records",
        {
            "vessel": TEXT,
            "date": DATE,
            "distance_km": MAYBE_AMOUNT,
            "outcome": one_of("agrees", "differs", "not_monitored", "not_logged"),
        },
        ["vessel", "date"],
    ),
    notes_of("reconcile"),
]
