"""The columns of the tables of the sensitivities."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_INT,
    MAYBE_NUMBER,
    TEXT,
)
from prawnstock.engine.schemas.table import Table

_ADDED = ("tac", "tac_lower", "tac_upper")
SENSITIVITIES = [
    Table(
        "sensitivities/summary",
        "A case; its AIC can be set beside the base case's only if it is `comparable`",
        {
            "case": TEXT,
            "changes": TEXT,
            "failure": TEXT,
            "objective": MAYBE_NUMBER,
            "parameters": MAYBE_INT,
            "aic": MAYBE_NUMBER,
            "comparable": FLAG,
            "leans_on_floor": FLAG,
            **dict.fromkeys(
                [
                    "b_current",
                    "b_over_bmsy",
                    "b_over_bmey",
                    "b_over_first_year",
                    "f_multiplier",
                    "tae",
                    "tae_lower",
                    "tae_upper",
                    "predicted_catch",
                    *_ADDED,
                ],
                MAYBE_AMOUNT,
            ),
        },
        ["case"],
        version=2,
        added=_ADDED,
        public="rounded",
    ),
    Table(
        "sensitivities/parameters",
        "A parameter of a case",
        {"case": TEXT, "name": TEXT, "estimate": MAYBE_NUMBER, "se": MAYBE_AMOUNT},
    ),
    Table(
        "sensitivities/biomass",
        "A year of a case. Two species are summed, whereas `summary` has the lower one's status",
        {"case": TEXT, "year": INT, "spawning_biomass_t": MAYBE_AMOUNT, "b_over_bmsy": AMOUNT},
    ),
]
