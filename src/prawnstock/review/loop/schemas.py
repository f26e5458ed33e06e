"""The columns of the tables of the closed loop."""

from prawnstock.engine.schemas.columns import AMOUNT, FLAG, INT, MAYBE_AMOUNT, TEXT
from prawnstock.engine.schemas.table import Table

LOOP = [
    Table(
        "loop/years",
        "A simulated year's true stock and fishing, and the status that was then estimated",
        {
            "rule": TEXT,
            "replicate": INT,
            "year": INT,
            "b_over_bmsy": AMOUNT,
            "below_limit": FLAG,
            "catch_t": AMOUNT,
            "boat_days": MAYBE_AMOUNT,
            "closed": FLAG,
            "estimate": MAYBE_AMOUNT,
            "failure": TEXT,
        },
        ["rule", "replicate", "year"],
    ),
    Table(
        "loop/performance",
        "A rule's shares of years, its means, and its median error in the status",
        {
            "rule": TEXT,
            **dict.fromkeys(["p_below_blim", "p_above_bmsy", "p_closure", "catch_t"], AMOUNT),
            **dict.fromkeys(["boat_days", "aav", "status_ratio"], MAYBE_AMOUNT),
            "p_failed": AMOUNT,
        },
        ["rule"],
        public="rounded",
    ),
]
