"""The columns of the tables of the strategy evaluation."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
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
from prawnstock.review.mse.inputs import PHASES

_STATISTIC = dict.fromkeys(["value", "se", "p05", "p25", "median", "p75", "p95"], MAYBE_NUMBER)

INGESTED = [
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
]

OPERATING_MODELS = [
    Table(
        "operating_models/fits",
        "An operating model, with its reference levels; it is left out if it has a `failure`",
        {
            "model": TEXT,
            "climate": TEXT,
            "steepness": AMOUNT,
            "recruitment_sigma": AMOUNT,
            "failure": TEXT,
            "objective": MAYBE_NUMBER,
            "parameters": MAYBE_INT,
            "aic": MAYBE_NUMBER,
            "observations": MAYBE_INT,
            **dict.fromkeys(
                ["highest_harvest", "b_mey", "b_msy", "b_lim", "f_target"], MAYBE_AMOUNT
            ),
        },
        ["model"],
        public="rounded",
    ),
    Table(
        "operating_models/parameters",
        "A parameter of such a model",
        {"model": TEXT, "name": TEXT, "estimate": MAYBE_NUMBER, "se": MAYBE_AMOUNT},
    ),
    Table(
        "operating_models/biomass",
        "A past year of it",
        {"model": TEXT, "year": INT, "spawning_biomass_t": AMOUNT},
    ),
    Table(
        "operating_models/objective",
        "A part of its negative log likelihood",
        {"model": TEXT, "component": TEXT, "value": NUMBER},
        ["model", "component"],
        public="rounded",
    ),
    Table(
        "operating_models/cpue",
        "Its standardised CPUE in an open month, or in a year where months are not observed",
        {"model": TEXT, "year": INT, "month": MAYBE_INT, "predicted": AMOUNT, "fitted": FLAG},
    ),
    Table(
        "operating_models/recruitment",
        "A past year's deviation, the climate's effect on log recruitment, and their multiplier",
        {"model": TEXT, "year": INT, "deviation": NUMBER, "climate": NUMBER, "multiplier": AMOUNT},
        ["model", "year"],
    ),
    Table(
        "operating_models/state",
        "A number that its projections start from",
        {"model": TEXT, "quantity": TEXT, "position": INT, "value": NUMBER},
    ),
    notes_of("operating_models"),
]

MSE = [
    Table(
        "mse/performance",
        "A statistic's mean over replicates, with its Monte Carlo error and quantiles",
        {"operating_model": TEXT, "rule": TEXT, "sensitivity": TEXT, "metric": TEXT, **_STATISTIC},
        ["operating_model", "rule", "sensitivity", "metric"],
        public="rounded",
    ),
    Table(
        "mse/courses",
        "A year of the pooled base case: a quantile, or one replicate",
        {"rule": TEXT, "line": TEXT, "year": INT, "b_over_bmsy": AMOUNT, "catch_t": AMOUNT},
    ),
    notes_of("mse"),
]

CLOSED_LOOP = [
    Table(
        "closed_loop/years",
        "A simulated year: what truly happened, and what the assessment at its end found",
        {
            "operating_model": TEXT,
            "replicate": INT,
            "year": INT,
            **dict.fromkeys(
                [
                    "spawning_t",
                    "catch_t",
                    "value",
                    "boat_days",
                    "cpue_sum",
                    "months",
                    "late_cpue_sum",
                    "late_months",
                ],
                AMOUNT,
            ),
            "closed": FLAG,
            "true_b_over_bmsy": AMOUNT,
            "outcome": one_of("assessed", "not_assessed", "failed"),
            "b_over_bmsy": MAYBE_AMOUNT,
            "tae": MAYBE_AMOUNT,
        },
    ),
    Table(
        "closed_loop/performance",
        "A statistic with the biomass known or assessed, or the difference in paired replicates",
        {
            "operating_model": TEXT,
            "biomass": one_of("known", "assessed", "difference"),
            "metric": TEXT,
            **_STATISTIC,
        },
        ["operating_model", "biomass", "metric"],
        public="rounded",
    ),
    Table(
        "closed_loop/refits",
        "What became of a model's simulated years, and the error of the assessed status",
        {
            "operating_model": TEXT,
            "years": INT,
            "not_assessed": INT,
            "failed": INT,
            "median_bias": MAYBE_NUMBER,
            "median_error": MAYBE_AMOUNT,
        },
        public="rounded",
    ),
]
