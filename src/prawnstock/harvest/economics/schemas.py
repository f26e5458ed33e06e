"""The columns of the tables of the bio-economic optimum."""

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
from prawnstock.harvest.economics.inputs import ACCOUNTS

_EFFORT = {"year": INT, "strategy": TEXT, "boat_days": AMOUNT}
_SPECIES = {"species": TEXT}
_WHOLE_FLEET = {
    "year": INT,
    "net_revenue": NUMBER,
    "banana_net_revenue": NUMBER,
    "fixed_costs": AMOUNT,
    "profit": NUMBER,
    "lowest_profit": NUMBER,
    "highest_profit": NUMBER,
    "chance_of_loss": AMOUNT,
}

INGESTED = [
    Table(
        "ingest/accounts",
        "The average vessel's accounts for a year",
        {"year": INT, **dict.fromkeys(ACCOUNTS, AMOUNT), "net_revenue_per_day": NUMBER},
        ["year"],
    ),
]

OPTIMUM = [
    Table(
        "optimum/value",
        "The net present value, that less the penalty, the summed losses, and the limits that "
        "bind (one row)",
        {"npv": NUMBER, "value": NUMBER, "losses": AMOUNT, "binding": TEXT},
        public="rounded",
    ),
    Table(
        "optimum/effort",
        "A strategy's best effort in a free year",
        _EFFORT,
        ["year", "strategy"],
        public="rounded",
    ),
    Table(
        "optimum/profit",
        "The fleet's profit in a projected year",
        {"year": INT, "profit": NUMBER},
        ["year"],
    ),
    Table(
        "optimum/stocks",
        "A species' spawners in millions, or a bycatch's tonnes; `status` is the running mean of "
        "`over_msy`",
        {
            **_SPECIES,
            "year": INT,
            "stock": AMOUNT,
            "over_msy": AMOUNT,
            "status": MAYBE_AMOUNT,
            "catch_t": MAYBE_AMOUNT,
            "projected": FLAG,
        },
        ["species", "year"],
    ),
    Table(
        "optimum/points",
        "A species at the end of a projection, and the days of the strategy that seeks it",
        {
            "point": one_of("unfished", "msy", "mey"),
            **_SPECIES,
            "catch_t": AMOUNT,
            "stock": AMOUNT,
            "biomass_t": AMOUNT,
            "boat_days": MAYBE_AMOUNT,
        },
        ["point", "species"],
        public="rounded",
    ),
    Table(
        "optimum/figures",
        "A headline figure, or one of a year, with its interval from the draws",
        {"quantity": TEXT, "year": MAYBE_INT, **ESTIMATE, "unit": TEXT, "level": MAYBE_AMOUNT},
    ),
    Table(
        "optimum/chances",
        "The share of the draws in which a species is under its limit, MSY is at its cap on "
        "effort, or a limit on effort binds",
        {"kind": one_of("status", "msy", "effort"), "name": TEXT, "year": INT, "chance": AMOUNT},
        ["kind", "name", "year"],
        public="rounded",
    ),
    Table(
        "optimum/banana",
        "If the banana prawn season is included: a year's expected accounts for both seasons, "
        "and the spread of profit over the banana prawn seasons",
        _WHOLE_FLEET,
        ["year"],
    ),
    notes_of("optimum"),
]

THRESHOLDS = [
    Table(
        "thresholds/scenarios",
        "The optimum under other limits, as in `optimum/value`, with next year's catch",
        {
            "scenario": TEXT,
            "npv": MAYBE_NUMBER,
            "value": MAYBE_NUMBER,
            "losses": MAYBE_AMOUNT,
            "catch_t": MAYBE_AMOUNT,
            "binding": TEXT,
            "failure": TEXT,
        },
        ["scenario"],
        public="rounded",
    ),
    Table("thresholds/effort", "A strategy's effort in a scenario", {"scenario": TEXT, **_EFFORT}),
    Table(
        "thresholds/banana",
        "As `optimum/banana`, in each scenario that includes that season",
        {"scenario": TEXT, **_WHOLE_FLEET},
        ["scenario", "year"],
    ),
    Table(
        "thresholds/break_even",
        "The fleet's days that cover a vessel's `uncovered` fixed costs; null if none do",
        {
            "year": INT,
            "uncovered": NUMBER,
            "net_revenue_per_day": NUMBER,
            "boat_days": MAYBE_AMOUNT,
            "projected": FLAG,
        },
    ),
]
