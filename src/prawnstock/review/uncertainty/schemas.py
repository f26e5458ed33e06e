"""The columns of the tables of the intervals and risks."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    ESTIMATE,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_INT,
    MAYBE_NUMBER,
    NUMBER,
    TEXT,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table

_METHOD = one_of("penalised", "laplace", "random_effects", "mcmc")
# `draws` are those of any model's own fit.
ANY_METHOD = one_of(*_METHOD.choices, "draws")
_ADDED = ("tac", "p_above_bmsy_after", "p_over_fmsy")

UNCERTAINTY = [
    Table(
        "uncertainty/methods",
        "An estimator's fit; without `scale_known` it gives no tonnage",
        {
            "method": _METHOD,
            "failure": TEXT,
            "scale_known": FLAG,
            "scale_evidence": MAYBE_NUMBER,
            "k_t": MAYBE_AMOUNT,
            "observation_sigma": MAYBE_AMOUNT,
            "r_hat": MAYBE_NUMBER,
            "effective_size": MAYBE_NUMBER,
            "divergences": MAYBE_INT,
            "recruitment_sigma": MAYBE_AMOUNT,
        },
        ["method"],
        version=2,
        added=("recruitment_sigma",),
        public="rounded",
    ),
    Table(
        "uncertainty/states",
        "A position of `assessment/state`, then fishing power, by a method or with a stage in "
        "error",
        {"source": TEXT, "draw": INT, "position": INT, "value": NUMBER},
    ),
    Table(
        "uncertainty/covariance",
        "The covariance of two such positions",
        {"method": _METHOD, "row": INT, "column": INT, "covariance": NUMBER},
    ),
    Table(
        "uncertainty/chains",
        "MCMC's checks of a parameter",
        {"name": TEXT, "r_hat": MAYBE_NUMBER, "effective_size": MAYBE_NUMBER},
    ),
    notes_of("uncertainty"),
]

RISK = [
    Table(
        "risk/intervals",
        "A headline quantity by one method",
        {"method": ANY_METHOD, "quantity": TEXT, **ESTIMATE},
        ["method", "quantity"],
        public="rounded",
    ),
    Table(
        "risk/shares",
        "A stage's share of a quantity's variance, and the interval that it gives",
        {
            "quantity": TEXT,
            "stage": one_of("split", "power", "assessment", "all"),
            "se": AMOUNT,
            "share": MAYBE_AMOUNT,
            **ESTIMATE,
        },
        ["quantity", "stage"],
        public="rounded",
    ),
    Table(
        "risk/decision",
        "An effort or a `tac` for next year: its mean catch, 5% and 95% points, and chances then "
        "and a year later",
        {
            "method": ANY_METHOD,
            "boat_days": MAYBE_AMOUNT,
            **dict.fromkeys(
                [
                    "catch_t",
                    "catch_low_t",
                    "catch_high_t",
                    "p_below_blim",
                    "p_below_blim_after",
                    "p_above_bmsy",
                ],
                AMOUNT,
            ),
            **dict.fromkeys(_ADDED, MAYBE_AMOUNT),
        },
        version=2,
        added=_ADDED,
        public="rounded",
    ),
    notes_of("risk"),
]
