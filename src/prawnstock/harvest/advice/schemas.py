"""The columns of the tables of the advice and its history."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    ESTIMATE,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_NUMBER,
    MAYBE_TEXT,
    TEXT,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table

_DRAWN = dict.fromkeys(["value", "lower", "upper"], MAYBE_NUMBER)

ADVICE = [
    Table(
        "advice/decision",
        "The strategy's decision on the assessment year's data (one row)",
        {
            "year": INT,
            "status": one_of("assessed", "not_assessed", "closed"),
            "reason": TEXT,
            "advice_year": INT,
            "branch": TEXT,
            "review": FLAG,
            "target_from": MAYBE_TEXT,
        },
        public="rounded",
    ),
    Table(
        "advice/summary",
        "A headline quantity, with its interval and that interval's `level`; empty in a year that "
        "is not assessed",
        {"quantity": TEXT, **ESTIMATE, "unit": TEXT, "level": MAYBE_AMOUNT},
        ["quantity"],
        version=2,
        added=("level",),
        public="rounded",
    ),
    Table(
        "advice/series",
        "Status in a past year, or a projected quantity",
        {"quantity": TEXT, "year": INT, **ESTIMATE, "projected": FLAG},
        ["quantity", "year"],
    ),
    Table(
        "advice/history",
        "A data-sufficient year's standing against the limit",
        {
            "year": INT,
            "below_limit": FLAG,
            "closed": FLAG,
            "source": one_of("recorded", "current_fit"),
        },
        ["year"],
        public="rounded",
    ),
    Table(
        "advice/bases",
        "The TAE that the mean CPUE of some years would give; the strategy's own is `chosen`",
        {
            "first_year": INT,
            "last_year": INT,
            "chosen": FLAG,
            "cpue_kg": AMOUNT,
            "e_msy": AMOUNT,
            **_DRAWN,
        },
        ["first_year", "last_year"],
    ),
    Table(
        "advice/triggers",
        "A year's days or tonnes against a trigger; `fired` if it is part of a run that ends then",
        {
            "year": INT,
            "trigger": TEXT,
            "amount": MAYBE_AMOUNT,
            "limit": AMOUNT,
            "reached": FLAG,
            "fired": FLAG,
        },
        ["year", "trigger"],
    ),
    notes_of("advice"),
]

HISTORY = [
    Table(
        "history/findings",
        "What an earlier year's release found",
        {"year": INT, "below_limit": FLAG, "closed": FLAG, "release": TEXT},
        ["year"],
        public="rounded",
    ),
]
