"""The columns of the tables of the bridge."""

from prawnstock.engine.schemas.columns import INT, MAYBE_AMOUNT, MAYBE_NUMBER, TEXT, one_of
from prawnstock.engine.schemas.table import Table

BRIDGE = [
    Table(
        "bridge/steps",
        "A step from the last release to now; empty if there is no release",
        {
            "step": one_of("release", "code", "settings", "revised_data", "new_years"),
            "release": TEXT,
            "outcome": one_of("released", "unchanged", "changed", "not_separable"),
            "year": INT,
            "b_over_bmsy": MAYBE_AMOUNT,
            "tae": MAYBE_AMOUNT,
            "b_over_bmsy_change": MAYBE_NUMBER,
            "tae_change": MAYBE_NUMBER,
            "cause": TEXT,
            "tac": MAYBE_AMOUNT,
            "tac_change": MAYBE_NUMBER,
        },
        ["step"],
        version=2,
        added=("tac", "tac_change"),
    ),
]
