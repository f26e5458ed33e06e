"""The columns of the tables of a size-structured study, its bycatch and its economics."""

from prawnstock.schemas.columns import (
    AMOUNT,
    DATE,
    ESTIMATE,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_INT,
    MAYBE_NUMBER,
    NUMBER,
    TEXT,
    one_of,
)
from prawnstock.schemas.table import Table

_SPECIES = {"species": TEXT}
_STOCK = {**_SPECIES, "area": TEXT}
_SURVEY = {"survey": one_of("recruitment", "spawning")}
_SOURCE = {"source": one_of("catch", "recruitment", "spawning")}
_SEX = {"sex": one_of("female", "male")}
_WEEK = {"year": INT, "week": INT}
_FITTED = {"observed": AMOUNT, "predicted": AMOUNT}
_EFFORT = {"year": INT, "strategy": TEXT, "boat_days": AMOUNT}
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
ACCOUNTS = ("fixed_costs", "other_revenue", "other_variable_costs", "revenue", "days_per_boat")

SIZES = [
    Table(
        "ingest/surveys",
        "A survey's index of a species",
        {**_SURVEY, "year": INT, **_SPECIES, "index": AMOUNT, "cv": AMOUNT},
        ["survey", "year", "species"],
    ),
    Table(
        "ingest/lengths",
        "The prawns of one species, sex and length in a sample",
        {
            **_SOURCE,
            "date": DATE,
            "sample": TEXT,
            **_SPECIES,
            **_SEX,
            "length_mm": AMOUNT,
            "count": INT,
        },
    ),
    Table(
        "ingest/tags",
        "A tagged prawn that was recaptured",
        {
            "tag": TEXT,
            **_SPECIES,
            **_SEX,
            "release_mm": AMOUNT,
            "recapture_mm": AMOUNT,
            "days_at_liberty": AMOUNT,
        },
        ["tag"],
    ),
    Table(
        "ingest/accounts",
        "The average vessel's accounts for a year",
        {"year": INT, **dict.fromkeys(ACCOUNTS, AMOUNT), "net_revenue_per_day": NUMBER},
        ["year"],
    ),
    Table(
        "ingest/stock",
        "A year's catch and standardised CPUE",
        {"year": INT, "catch_t": AMOUNT, "cpue": MAYBE_AMOUNT},
        ["year"],
    ),
    Table(
        "tally/weeks",
        "A week's catch of a species by all boats, and the days of the strategy that seeks it",
        {**_WEEK, **_SPECIES, "catch_t": AMOUNT, "boat_days": AMOUNT, "fishing_power": AMOUNT},
        ["year", "week", "species"],
    ),
    Table(
        "tally/stocks",
        "A strategy's bycatch in an area and year; `recorded_days` give a figure for it",
        {**_STOCK, **_EFFORT, "recorded_days": AMOUNT, "catch_t": AMOUNT, "fishing_power": AMOUNT},
        ["species", "area", "year", "strategy"],
    ),
    Table(
        "sizes/catch",
        "A week's catch, or 0 if it is not fitted, beside the model's",
        {**_SPECIES, **_WEEK, "observed_t": AMOUNT, "predicted_t": AMOUNT},
    ),
    Table(
        "sizes/surveys",
        "A survey's index beside the model's; `log_sd` includes the added variance",
        {**_SPECIES, **_SURVEY, "year": INT, **_FITTED, "log_sd": AMOUNT},
    ),
    Table(
        "sizes/lengths",
        "A size's share of a composition beside the model's",
        {
            **_SPECIES,
            **_SOURCE,
            **_WEEK,
            **_SEX,
            "effective_size": AMOUNT,
            "length_mm": AMOUNT,
            "observed": AMOUNT,
            "predicted": NUMBER,
        },
    ),
    Table(
        "sizes/selectivity",
        "The selectivity of the fishery or a survey for a size",
        {**_SPECIES, **_SOURCE, "length_mm": AMOUNT, "value": AMOUNT},
    ),
    Table(
        "sizes/pairs",
        "A biological year's recruits, and the spawners of the year before",
        {**_SPECIES, "year": INT, "spawners_millions": AMOUNT, "recruits_millions": AMOUNT},
    ),
    Table(
        "sizes/ricker",
        "A species' stock-recruit curve",
        {**_SPECIES, "alpha": AMOUNT, "beta": NUMBER, "rho": NUMBER, "sigma": AMOUNT},
        ["species"],
    ),
    Table(
        "schaefer/fit",
        "The worst convergence figures of a species' chains; `failure` is empty if they pass",
        {
            **_SPECIES,
            "r_hat": MAYBE_AMOUNT,
            "effective_size": MAYBE_NUMBER,
            "divergences": INT,
            "failure": TEXT,
        },
        ["species"],
    ),
    Table(
        "schaefer/parameters",
        "A stock's posterior median and interval",
        {**_STOCK, "name": TEXT, **ESTIMATE},
        ["species", "area", "name"],
    ),
    Table(
        "schaefer/biomass",
        "The same for its tonnes at the start of a year, and their mean",
        {**_STOCK, "year": INT, **ESTIMATE, "mean": AMOUNT},
        ["species", "area", "year"],
    ),
    Table(
        "schaefer/draws",
        "A parameter in one of 400 draws",
        {**_STOCK, "draw": INT, "name": TEXT, "value": NUMBER},
    ),
    Table(
        "schaefer/trajectories",
        "A species' tonnes in all areas at the start of a year, in one of those draws",
        {**_SPECIES, "draw": INT, "year": INT, "biomass_t": AMOUNT},
        ["species", "draw", "year"],
    ),
    Table(
        "schaefer/priors",
        "The prior density of the log of one stock's parameter",
        {**_SPECIES, "name": TEXT, "log_value": NUMBER, "density": AMOUNT},
    ),
    Table(
        "optimum/value",
        "The net present value, that less the penalty, the summed losses, and the limits that "
        "bind (one row)",
        {"npv": NUMBER, "value": NUMBER, "losses": AMOUNT, "binding": TEXT},
    ),
    Table(
        "optimum/effort", "A strategy's best effort in a free year", _EFFORT, ["year", "strategy"]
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
    ),
    Table(
        "optimum/banana",
        "If the banana prawn season is included: a year's expected accounts for both seasons, "
        "and the spread of profit over the banana prawn seasons",
        _WHOLE_FLEET,
        ["year"],
    ),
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
