"""The columns of the tables of the validation."""

from prawnstock.engine.schemas.columns import AMOUNT, FLAG, MAYBE_NUMBER, NUMBER, TEXT, one_of
from prawnstock.engine.schemas.table import Table

VALIDATION = [
    Table(
        "validation/summary",
        "Our figure beside a reference. `prawnstock validate` writes it, directly under `results/`",
        {
            "case": TEXT,
            "quantity": TEXT,
            "ours": MAYBE_NUMBER,
            "reference": NUMBER,
            "tolerance": AMOUNT,
            "passed": FLAG,
            "rule": one_of("within", "at_least", "at_most"),
        },
        ["case", "quantity"],
    ),
]
