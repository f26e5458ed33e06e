"""The columns of the tables of the stock-recruit curves, MSY and Emsy."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    INT,
    MAYBE_NUMBER,
    NUMBER,
    TEXT,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table

_PAIR = {"spawners_millions": AMOUNT, "recruits_millions": AMOUNT}
_CURVE = {"curve": one_of("beverton_holt", "ricker")}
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
        public="rounded",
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
    notes_of("yields"),
]
