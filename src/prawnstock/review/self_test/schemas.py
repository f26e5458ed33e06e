"""The columns of the tables of the self-test."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_NUMBER,
    TEXT,
)
from prawnstock.engine.schemas.table import Table, with_unknown
from prawnstock.review.uncertainty.schemas import ANY_METHOD

_OF_TAC = ("tac_truth", "tac", "tac_lower", "tac_upper")
_TAC_MEASURES = ("tac_coverage", "tac_ratio")

_RATIOS = ("tonnage_ratio", "recruitment_sigma_ratio")

SELF_TEST = [
    Table(
        "self_test/replicates",
        "A method's estimates of B/BMSY and the limits in one simulated data set. A ratio is to "
        "the truth, and `tonnage_ratio` is of BMEY or BMSY",
        {
            "replicate": INT,
            "method": ANY_METHOD,
            "truth": AMOUNT,
            "failure": TEXT,
            "boundless": FLAG,
            **dict.fromkeys(["value", "lower", "upper", "k_ratio", "sigma_ratio"], MAYBE_AMOUNT),
            **dict.fromkeys(["tae_truth", "tae", "tae_lower", "tae_upper"], MAYBE_AMOUNT),
            **dict.fromkeys(["tonnage_ratio", "recruitment_sigma_ratio"], MAYBE_AMOUNT),
            **dict.fromkeys(_OF_TAC, MAYBE_AMOUNT),
        },
        ["replicate", "method"],
        version=3,
        migrations={2: with_unknown(*_OF_TAC)},
        added=("tae_truth", "tae", "tae_lower", "tae_upper", *_RATIOS),
    ),
    Table(
        "self_test/summary",
        "A method's coverage, in which a failed fit is a miss, and its medians",
        {
            "method": ANY_METHOD,
            "replicates": INT,
            "failed": INT,
            "boundless": INT,
            "coverage": AMOUNT,
            **dict.fromkeys(["median_bias", "k_ratio", "sigma_ratio"], MAYBE_NUMBER),
            **dict.fromkeys(["tae_coverage", "tae_ratio"], MAYBE_AMOUNT),
            **dict.fromkeys(["tonnage_ratio", "recruitment_sigma_ratio"], MAYBE_AMOUNT),
            **dict.fromkeys(_TAC_MEASURES, MAYBE_AMOUNT),
        },
        ["method"],
        version=3,
        migrations={2: with_unknown(*_TAC_MEASURES)},
        added=("tae_coverage", "tae_ratio", *_RATIOS),
        public="rounded",
    ),
]
