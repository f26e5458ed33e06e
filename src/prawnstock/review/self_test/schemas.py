"""The columns of the tables of the self-test."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_NUMBER,
    TEXT,
    one_of,
)
from prawnstock.engine.schemas.table import Table

_METHOD = one_of("penalised", "laplace", "random_effects", "mcmc")

_RATIOS = ("tonnage_ratio", "recruitment_sigma_ratio")

SELF_TEST = [
    Table(
        "self_test/replicates",
        "A method's estimates of B/BMSY and the TAE in one simulated data set. A ratio is to the "
        "truth, and `tonnage_ratio` is of BMEY",
        {
            "replicate": INT,
            "method": _METHOD,
            "truth": AMOUNT,
            "failure": TEXT,
            "boundless": FLAG,
            **dict.fromkeys(["value", "lower", "upper", "k_ratio", "sigma_ratio"], MAYBE_AMOUNT),
            **dict.fromkeys(["tae_truth", "tae", "tae_lower", "tae_upper"], MAYBE_AMOUNT),
            **dict.fromkeys(["tonnage_ratio", "recruitment_sigma_ratio"], MAYBE_AMOUNT),
        },
        ["replicate", "method"],
        version=2,
        added=("tae_truth", "tae", "tae_lower", "tae_upper", *_RATIOS),
    ),
    Table(
        "self_test/summary",
        "A method's coverage, in which a failed fit is a miss, and its medians",
        {
            "method": _METHOD,
            "replicates": INT,
            "failed": INT,
            "boundless": INT,
            "coverage": AMOUNT,
            **dict.fromkeys(["median_bias", "k_ratio", "sigma_ratio"], MAYBE_NUMBER),
            **dict.fromkeys(["tae_coverage", "tae_ratio"], MAYBE_AMOUNT),
            **dict.fromkeys(["tonnage_ratio", "recruitment_sigma_ratio"], MAYBE_AMOUNT),
        },
        ["method"],
        version=2,
        added=("tae_coverage", "tae_ratio", *_RATIOS),
        public="rounded",
    ),
]
