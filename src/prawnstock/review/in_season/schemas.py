"""The columns of the tables of the in-season trigger."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    DATE,
    INT,
    MAYBE_AMOUNT,
    TEXT,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table, with_fractions

IN_SEASON = [
    Table(
        "in_season/years",
        "A year's fishing in the weeks of the trigger; the rate is null unless it is read",
        {
            "year": INT,
            "first_day": DATE,
            "last_day": DATE,
            "boat_days": AMOUNT,
            "vessels": INT,
            "kg_per_day": MAYBE_AMOUNT,
            "outcome": one_of("fired", "not_fired", "too_few_days", "incomplete"),
        },
        ["year"],
        version=2,
        migrations={1: with_fractions("boat_days")},
    ),
    Table(
        "in_season/rates",
        "The part of a year's rate that one column of the logbook gives, if the trigger is read",
        {"year": INT, "column": TEXT, "kg_per_day": AMOUNT},
        ["year", "column"],
    ),
    notes_of("in_season"),
]
