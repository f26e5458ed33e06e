"""The columns of the tables that only a delay-difference assessment fills."""

from prawnstock.schemas.columns import (
    AMOUNT,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_NUMBER,
    NUMBER,
    TEXT,
    one_of,
)
from prawnstock.schemas.table import Table

_CURVE = {"curve": one_of("beverton_holt", "ricker")}
_PAIR = {"spawners_millions": AMOUNT, "recruits_millions": AMOUNT}
_DRAWN = dict.fromkeys(["value", "lower", "upper"], MAYBE_NUMBER)

YIELDS = [
    Table(
        "yields/pairs",
        "A year's recruits, and the spawners of the year before",
        {"year": INT, **_PAIR},
        ["year"],
    ),
    Table("yields/curves", "A point on a fitted stock-recruit curve", {**_CURVE, **_PAIR}),
    Table(
        "yields/points",
        "A curve's parameter or reference point: the best fit, and the median and interval of "
        "the draws; null if boundless",
        {**_CURVE, "quantity": TEXT, "estimate": MAYBE_NUMBER, **_DRAWN},
        ["curve", "quantity"],
    ),
    Table(
        "yields/effort",
        "Emsy in standard boat days, from the mean CPUE of some years up to this one",
        {**_CURVE, "mean_years": INT, "year": INT, "cpue_kg": AMOUNT, **_DRAWN},
        ["curve", "mean_years", "year"],
    ),
    Table(
        "yields/depletion",
        "A period's standardised CPUE, and the boat days of the one before",
        {"year": INT, "period": INT, "previous_days": AMOUNT, "cpue_kg": AMOUNT},
    ),
    Table(
        "yields/regression",
        "The line of log CPUE on the square root of those days (one row)",
        {
            "periods": INT,
            "intercept": NUMBER,
            "slope": NUMBER,
            "slope_se": AMOUNT,
            "r_squared": AMOUNT,
        },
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
]
