"""The columns of the tables of the banana prawn season."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    DATE,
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

_ESTIMATES = ("biomass_t", "biomass_se", "lower", "upper", "catchability", "catchability_se")
_PRICES = ("price_per_kg", "other_price_per_kg")

INGESTED = [
    Table(
        "ingest/banana_logbook",
        "A vessel's catch of banana prawns on a date",
        {"vessel": TEXT, "date": DATE, "catch_kg": AMOUNT},
        ["vessel", "date"],
    ),
    Table(
        "ingest/banana_prices",
        "A year's mean price of banana prawns, and of the prawns fished instead",
        {"year": INT, **dict.fromkeys(_PRICES, AMOUNT)},
        ["year"],
    ),
]

BANANA = [
    Table(
        "banana/weeks",
        "A week of a season; the biomass is at its start, and `used` says if its rate is fitted",
        {
            "year": INT,
            "week": INT,
            "catch_t": AMOUNT,
            "boat_days": INT,
            "vessels": INT,
            "used": FLAG,
            "biomass_t": MAYBE_AMOUNT,
            "fitted_kg_per_day": MAYBE_AMOUNT,
            "fitted_days": MAYBE_NUMBER,
        },
        ["year", "week"],
    ),
    Table(
        "banana/seasons",
        "A year's starting biomass with its interval, and its catchability; null unless estimated",
        {
            "year": INT,
            "status": one_of("estimated", "no_depletion", "too_few_weeks", "failed"),
            "catch_t": AMOUNT,
            **dict.fromkeys(_ESTIMATES, MAYBE_AMOUNT),
        },
        ["year"],
    ),
    Table(
        "banana/closures",
        "A year's trigger (null if no rate would pay), the first week under it, and the first week "
        "that it closes",
        {
            "year": INT,
            "trigger_kg_per_day": MAYBE_AMOUNT,
            "week_under": MAYBE_INT,
            "closed_from": MAYBE_INT,
        },
        ["year"],
    ),
    Table(
        "banana/regressions",
        "A coefficient of the regression of weekly effort, or of price",
        {
            "term": one_of("intercept", "biomass", "price_ratio", "late", "flexibility"),
            "estimate": NUMBER,
            "se": AMOUNT,
        },
        ["term"],
    ),
    Table(
        "banana/basis",
        "What else a season is projected from; `failure` is empty if it can be (one row)",
        {
            "failure": TEXT,
            "first_year": INT,
            "reference_year": MAYBE_INT,
            **dict.fromkeys((*_PRICES, "catch_t", "most_weekly_days"), MAYBE_AMOUNT),
            "flexibility": MAYBE_NUMBER,
        },
    ),
    Table(
        "banana/outlook",
        "A projected season with the starting biomass and catchability of a past year",
        {
            "year": INT,
            "biomass_t": AMOUNT,
            "catchability": AMOUNT,
            "boat_days": AMOUNT,
            "catch_t": AMOUNT,
            "price_per_kg": MAYBE_AMOUNT,
            "closed_from": MAYBE_INT,
            "net_revenue": NUMBER,
        },
        ["year"],
    ),
    notes_of("banana"),
]
