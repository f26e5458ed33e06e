"""The columns of the tables of the catch and effort as disclosed."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    ENTRY,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    PERIOD,
    PERIOD_KEY,
    notes_of,
)
from prawnstock.engine.schemas.table import Table

DISCLOSURE = [
    Table(
        "disclosure/periods",
        "A period's catch and effort, unless withheld",
        {
            **PERIOD,
            "catch_t": MAYBE_AMOUNT,
            "boat_days": MAYBE_AMOUNT,
            "cpue_used": FLAG,
            "withheld": FLAG,
        },
        PERIOD_KEY,
        public="rounded",
    ),
    Table(
        "disclosure/annual",
        "A year's totals of what is disclosed; the flags say which leave something out",
        {
            "year": INT,
            "catch_t": MAYBE_AMOUNT,
            "all_areas_t": MAYBE_AMOUNT,
            "boat_days": MAYBE_AMOUNT,
            "nominal": MAYBE_AMOUNT,
            "standardised": MAYBE_AMOUNT,
            "catch_partial": FLAG,
            "all_areas_partial": FLAG,
            "days_partial": FLAG,
        },
        ["year"],
        public="rounded",
    ),
    Table(
        "disclosure/monthly",
        "A month's nominal CPUE, where no month of its period is withheld",
        {"year": INT, "month": INT, "nominal": AMOUNT},
        ["year", "month"],
        public="rounded",
    ),
    Table(
        "disclosure/revised",
        "A period that is shown as it was released, since it has been revised by a small cell",
        PERIOD,
        PERIOD_KEY,
        public="rounded",
    ),
    Table(
        "disclosure/ledger", "The catch ledger without what is withheld", ENTRY, public="rounded"
    ),
    Table(
        "disclosure/withheld",
        "How much is withheld, as shares that are rounded up (one row)",
        {"periods": INT, "boat_days_at_most": AMOUNT, "catch_at_most": MAYBE_AMOUNT},
        public="rounded",
    ),
    notes_of("disclosure"),
]
