"""The columns of the tables of the abundance index."""

from prawnstock.engine.schemas.columns import AMOUNT, FLAG, INT, MAYBE_AMOUNT, PERIOD, PERIOD_KEY
from prawnstock.engine.schemas.table import Table

CPUE = [
    Table(
        "cpue/index",
        "A period's catch, effort and CPUE in tonnes a boat day",
        {
            **PERIOD,
            "catch_t": AMOUNT,
            "boat_days": MAYBE_AMOUNT,
            "nominal": MAYBE_AMOUNT,
            "fishing_power": AMOUNT,
            "standardised": MAYBE_AMOUNT,
            "cpue_used": FLAG,
        },
        PERIOD_KEY,
    ),
    Table(
        "cpue/annual",
        "A year's catch, effort and CPUE; `all_areas_t` lacks any catch that could not be split",
        {
            "year": INT,
            "catch_t": AMOUNT,
            "all_areas_t": MAYBE_AMOUNT,
            "boat_days": MAYBE_AMOUNT,
            "nominal": MAYBE_AMOUNT,
            "standardised": MAYBE_AMOUNT,
        },
        ["year"],
    ),
    Table(
        "cpue/monthly",
        "A fished calendar month of a fishing year; empty without a logbook",
        {"year": INT, "month": INT, "catch_t": AMOUNT, "boat_days": AMOUNT, "nominal": AMOUNT},
        ["year", "month"],
    ),
]
