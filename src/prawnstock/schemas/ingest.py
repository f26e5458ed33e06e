"""The columns of the tables that are read from a fishery's files, and reconciled."""

from prawnstock.schemas.columns import (
    AMOUNT,
    BOAT_DAY,
    BOAT_DAY_KEY,
    DATE,
    ENTRY,
    ESTIMATE,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_DATE,
    MAYBE_INT,
    MAYBE_NUMBER,
    MAYBE_TEXT,
    NUMBER,
    PERIOD,
    PERIOD_KEY,
    POSITION,
    TEXT,
    one_of,
)
from prawnstock.schemas.mse import PHASES
from prawnstock.schemas.table import Table

_FIGURE = {"quantity": TEXT, "year": MAYBE_INT, **ESTIMATE, "source": TEXT}

INGEST = [
    Table(
        "ingest/logbook",
        "A vessel's day, in or out of the stock's region",
        BOAT_DAY,
        BOAT_DAY_KEY,
        covariates=True,
    ),
    Table(
        "ingest/grid",
        "A grid cell",
        {"cell": INT, **POSITION, "region": MAYBE_TEXT},
        ["cell"],
        covariates=True,
    ),
    Table(
        "ingest/vessels",
        "A vessel's gear in a year; `imputed` lists the columns that were filled in",
        {"vessel": TEXT, "year": INT, "imputed": TEXT},
        ["vessel", "year"],
        covariates=True,
    ),
    Table(
        "ingest/gear_coverage",
        "A year's boat days in the region, by how their vessel's gear is known",
        {"year": INT, "recorded": INT, "imputed": INT, "unknown": INT},
        ["year"],
    ),
    Table(
        "ingest/landings",
        "A vessel's landings in a year",
        {"vessel": TEXT, "year": INT, "landed_kg": AMOUNT},
        ["vessel", "year"],
    ),
    Table(
        "ingest/positions",
        "A monitored position",
        {"vessel": TEXT, "date": DATE, **POSITION, "in_region": FLAG},
    ),
    Table(
        "ingest/species_samples",
        "A sample sorted to species",
        {"date": DATE, **POSITION, "cell": INT, "target_kg": AMOUNT, "other_kg": AMOUNT},
        covariates=True,
    ),
    Table(
        "ingest/bycatch_samples",
        "A sample of bycatch, with a mass for each species of the groups that were sorted",
        {"date": DATE, **POSITION, "cell": INT},
        covariates=True,
    ),
    Table(
        "ingest/records",
        "A vessel's catch and effort in a shot, or over a longer time",
        {
            "vessel": TEXT,
            "year": INT,
            "month": MAYBE_INT,
            "region": MAYBE_TEXT,
            "latitude": MAYBE_NUMBER,
            "longitude": MAYBE_NUMBER,
            "effort": AMOUNT,
            "catch_kg": AMOUNT,
        },
        covariates=True,
    ),
    Table("ingest/catch", "A period's catch", {**PERIOD, "catch_t": AMOUNT}, PERIOD_KEY),
    Table(
        "ingest/annual_catch",
        "A year's catch",
        {"year": INT, "catch_t": AMOUNT, "all_areas_t": MAYBE_AMOUNT},
        ["year"],
    ),
    Table(
        "ingest/boat_days",
        "A period's effort",
        {**PERIOD, "boat_days": AMOUNT, "withheld": FLAG},
        PERIOD_KEY,
    ),
    Table(
        "ingest/fishing_power",
        "A year of a given series",
        {"year": INT, "fishing_power": AMOUNT},
        ["year"],
    ),
    Table(
        "ingest/recruitment_priors",
        "An earlier estimate of a deviation",
        {"year": INT, "deviation": NUMBER, "lower": NUMBER, "upper": NUMBER},
        ["year"],
    ),
    Table(
        "ingest/published",
        "A published figure",
        _FIGURE,
    ),
    Table("ingest/true_figures", "A simulation's true figure", _FIGURE),
    Table(
        "ingest/fleets",
        "A period's catch, and each fleet's effort",
        {**PERIOD, "catch_kg": AMOUNT},
        PERIOD_KEY,
        covariates=True,
    ),
    Table(
        "ingest/coverage",
        "The share of a year's fishing that was logged",
        {"year": INT, "coverage": AMOUNT},
        ["year"],
    ),
    Table(
        "ingest/soi",
        "A month's Southern Oscillation Index",
        {"year": INT, "month": INT, "soi": NUMBER},
        ["year", "month"],
    ),
    Table(
        "ingest/rainfall",
        "A month's rain",
        {"year": INT, "month": INT, "rainfall_mm": AMOUNT},
        ["year", "month"],
    ),
    Table(
        "ingest/climate_phases",
        "A year's phase of the Southern Oscillation, and its early rain over the median",
        {"year": INT, "phase": one_of(*PHASES), "rain_over_median": MAYBE_AMOUNT},
        ["year"],
    ),
    Table(
        "ingest/operating_deviations",
        "A given operating model's recruitment deviation",
        {"model": TEXT, "year": INT, "deviation": NUMBER},
        ["model", "year"],
    ),
    Table(
        "ingest/prices",
        "A calendar month's price",
        {"month": INT, "price_per_kg": AMOUNT},
        ["month"],
    ),
    Table(
        "ingest/size_grades",
        "A month's catch of a size grade",
        {"year": INT, "month": INT, "grade": TEXT, "catch_kg": AMOUNT},
        ["year", "month", "grade"],
    ),
    Table(
        "ingest/rejected",
        "A fault, and whether its row or only its value was set aside",
        {
            "file": TEXT,
            "line": INT,
            "column": TEXT,
            "value": TEXT,
            "reason": TEXT,
            "remedy": TEXT,
            "set_aside": one_of("row", "value"),
        },
    ),
    Table(
        "ingest/files",
        "An input file",
        {
            "input": TEXT,
            "file": TEXT,
            "sha256": TEXT,
            "read_as": TEXT,
            "originator": TEXT,
            "period": TEXT,
            "access": TEXT,
        },
    ),
    Table("ingest/ledger", "A line of an input's account, from its files to its table", ENTRY),
    Table(
        "ingest/removed",
        "A logbook record that was taken out, with its line of the ledger",
        {"item": TEXT, "vessel": MAYBE_TEXT, "date": MAYBE_DATE, "catch_kg": MAYBE_NUMBER},
    ),
    Table(
        "ingest/labels",
        "A vessel, a region or a level of a category, in an input",
        {"input": TEXT, "column": TEXT, "label": TEXT},
    ),
]

RECONCILE = [
    Table(
        "reconcile/landings",
        "A vessel's year in the logbook and in the landings; `factor` is the scaling applied",
        {
            "vessel": TEXT,
            "year": INT,
            "logged_kg": MAYBE_AMOUNT,
            "landed_kg": MAYBE_AMOUNT,
            "outcome": one_of("agrees", "differs", "not_landed", "not_logged"),
            "factor": AMOUNT,
        },
        ["vessel", "year"],
    ),
    Table(
        "reconcile/positions",
        "A vessel's day in the logbook and in the monitoring records",
        {
            "vessel": TEXT,
            "date": DATE,
            "distance_km": MAYBE_AMOUNT,
            "outcome": one_of("agrees", "differs", "not_monitored", "not_logged"),
        },
        ["vessel", "date"],
    ),
]
