"""The columns of the tables of the data rules."""

from prawnstock.engine.schemas.columns import FLAG, MAYBE_AMOUNT, PERIOD, PERIOD_KEY, notes_of
from prawnstock.engine.schemas.table import Table

SUFFICIENCY = [
    Table(
        "sufficiency/periods",
        "A period of a year, from the first whose effort is known",
        {
            **PERIOD,
            "boat_days": MAYBE_AMOUNT,
            "withheld": FLAG,
            "year_sufficient": FLAG,
            "cpue_used": FLAG,
        },
        PERIOD_KEY,
    ),
    notes_of("sufficiency"),
]
