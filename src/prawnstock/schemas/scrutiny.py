"""The columns of the tables that examine an assessment, and of the indicators."""

from prawnstock.schemas.columns import (
    AMOUNT,
    ESTIMATE,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_INT,
    MAYBE_NUMBER,
    MAYBE_TEXT,
    NUMBER,
    TEXT,
    one_of,
)
from prawnstock.schemas.table import Table

_METHOD = one_of("penalised", "laplace", "random_effects", "mcmc")

_DIAGNOSTICS = [
    Table(
        "diagnostics/checks",
        "A check of the fit. Where there are two thresholds, the nearer one is given",
        {
            "check": TEXT,
            "value": MAYBE_NUMBER,
            "threshold": NUMBER,
            "outcome": one_of("pass", "fail", "not_run"),
            "remedy": TEXT,
            "measures": TEXT,
            "passes_if": TEXT,
            "detail": TEXT,
        },
        ["check"],
    ),
    Table(
        "diagnostics/correlations",
        "One of the most correlated pairs of parameters",
        {"first": TEXT, "second": TEXT, "correlation": NUMBER},
    ),
    Table(
        "diagnostics/residuals",
        "A log residual, or a recruitment deviation",
        {"series": TEXT, "year": INT, "residual": NUMBER},
    ),
    Table(
        "diagnostics/runs",
        "The runs test of one series",
        {"series": TEXT, "observations": INT, "runs": INT, "expected": AMOUNT, "p_value": AMOUNT},
        ["series"],
    ),
    Table(
        "diagnostics/jitters",
        "A fit from scattered starting values: its −lnL against the base fit's, and its last "
        "biomass",
        {"jitter": INT, "converged": FLAG, "change": MAYBE_NUMBER, "biomass": MAYBE_NUMBER},
        ["jitter"],
    ),
    Table(
        "diagnostics/profiles",
        "A component of −lnL against the base fit's, with a parameter held; null if the fit failed",
        {
            "parameter": TEXT,
            "value": NUMBER,
            "base": FLAG,
            "component": TEXT,
            "change": MAYBE_NUMBER,
        },
    ),
    Table(
        "diagnostics/peels",
        "A retrospective fit's last biomass, beside the full fit's for that year",
        {
            "peel": INT,
            "last_year": INT,
            "failure": TEXT,
            "biomass": MAYBE_AMOUNT,
            "full_biomass": MAYBE_AMOUNT,
        },
        ["peel"],
    ),
    Table(
        "diagnostics/retrospective",
        "A year of a peel",
        {"peel": INT, "year": INT, "biomass": AMOUNT},
        ["peel", "year"],
    ),
    Table(
        "diagnostics/hindcast",
        "An observation in the year after a peel, its forecast, and the last one that the peel saw",
        {
            "peel": INT,
            "year": INT,
            "series": TEXT,
            "observed": AMOUNT,
            "predicted": AMOUNT,
            "naive": AMOUNT,
        },
    ),
    Table(
        "diagnostics/depletion",
        "A year's biomass as a ratio to a measure of the unfished level",
        {"against": TEXT, "year": INT, "level": AMOUNT, "ratio": AMOUNT},
        ["against", "year"],
    ),
]

_SENSITIVITIES = [
    Table(
        "sensitivities/summary",
        "A case; its AIC can be set beside the base case's only if it is `comparable`",
        {
            "case": TEXT,
            "changes": TEXT,
            "failure": TEXT,
            "objective": MAYBE_NUMBER,
            "parameters": MAYBE_INT,
            "aic": MAYBE_NUMBER,
            "comparable": FLAG,
            "leans_on_floor": FLAG,
            **dict.fromkeys(
                [
                    "b_current",
                    "b_over_bmsy",
                    "b_over_bmey",
                    "b_over_first_year",
                    "f_multiplier",
                    "tae",
                    "tae_lower",
                    "tae_upper",
                    "predicted_catch",
                ],
                MAYBE_AMOUNT,
            ),
        },
        ["case"],
    ),
    Table(
        "sensitivities/parameters",
        "A parameter of a case",
        {"case": TEXT, "name": TEXT, "estimate": MAYBE_NUMBER, "se": MAYBE_AMOUNT},
    ),
    Table(
        "sensitivities/biomass",
        "A year of a case. Two species are summed, whereas `summary` has the lower one's status",
        {"case": TEXT, "year": INT, "spawning_biomass_t": MAYBE_AMOUNT, "b_over_bmsy": AMOUNT},
    ),
]

_UNCERTAINTY = [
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
    Table(
        "risk/intervals",
        "A headline quantity by one method",
        {"method": _METHOD, "quantity": TEXT, **ESTIMATE},
        ["method", "quantity"],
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
    ),
    Table(
        "risk/decision",
        "An effort for next year: its mean catch, 5% and 95% points, and chances then and a year "
        "later",
        {
            "method": _METHOD,
            **dict.fromkeys(
                [
                    "boat_days",
                    "catch_t",
                    "catch_low_t",
                    "catch_high_t",
                    "p_below_blim",
                    "p_below_blim_after",
                    "p_above_bmsy",
                ],
                AMOUNT,
            ),
        },
    ),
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
    ),
]

_LOW_DATA = [
    Table(
        "low_data/partial",
        "A season's totals to the end of a week, and the error of their CPUE against the season's",
        {
            "year": INT,
            "week": INT,
            "boat_days": INT,
            "catch_t": AMOUNT,
            "cpue": AMOUNT,
            "error": MAYBE_NUMBER,
        },
    ),
    Table(
        "low_data/refits",
        "The error in a year's status, and the year before's, from `size` days or after `size` "
        "gap years",
        {
            "trial": one_of("thinned", "gap"),
            "year": INT,
            "size": INT,
            "error": MAYBE_NUMBER,
            "previous_error": MAYBE_NUMBER,
        },
    ),
    Table(
        "low_data/thresholds",
        "A number of boat days, and whether it and all larger ones keep the error acceptable",
        {
            "boat_days": INT,
            "years": INT,
            "failed": INT,
            "median_error": MAYBE_AMOUNT,
            "largest_error": MAYBE_AMOUNT,
            "share_within": AMOUNT,
            "enough": FLAG,
        },
    ),
]

_INDICATORS = [
    Table(
        "indicators/environment",
        "A year's January SOI, rain of January and February, and outlook for CPUE",
        {
            "year": INT,
            "soi": MAYBE_NUMBER,
            "rainfall_mm": MAYBE_AMOUNT,
            "median_mm": AMOUNT,
            "phase": MAYBE_TEXT,
            "outlook": MAYBE_TEXT,
        },
        ["year"],
    ),
    Table(
        "indicators/months",
        "A fished month; `stopped` if an earlier month of its season was `below` the trigger",
        {
            "year": INT,
            "month": INT,
            "season": MAYBE_INT,
            "boat_days": INT,
            "catch_kg": AMOUNT,
            "kg_per_day": AMOUNT,
            **dict.fromkeys(["complete", "below", "stopped", "withheld"], FLAG),
        },
        ["year", "month"],
    ),
    Table(
        "indicators/trigger",
        "A year's first month below the trigger, and the catch that stopping would have forgone",
        {
            "year": INT,
            "first_month": MAYBE_INT,
            "forgone_kg": AMOUNT,
            "forgone_share": AMOUNT,
            "withheld": FLAG,
        },
        ["year"],
    ),
    Table(
        "indicators/season_rule",
        "Whether a year would close the next first season",
        {"year": INT, "kg_per_day": AMOUNT, "closes": FLAG, "withheld": FLAG},
        ["year"],
    ),
    Table(
        "indicators/grades",
        "A grade's share of a year's or a calendar month's catch",
        {"by": one_of("year", "month"), "at": INT, "grade": TEXT, "share": AMOUNT},
    ),
    Table(
        "indicators/early_grade",
        "A year's early catch of one grade, and its season's catch",
        {"year": INT, "grade_kg": AMOUNT, "season_kg": AMOUNT, "withheld": FLAG},
        ["year"],
    ),
    Table(
        "indicators/early_grade_fit",
        "Their correlation (one row)",
        {"years": INT, "correlation": MAYBE_NUMBER, "p_value": MAYBE_AMOUNT},
    ),
]

SCRUTINY = [*_DIAGNOSTICS, *_SENSITIVITIES, *_UNCERTAINTY, *_LOW_DATA, *_INDICATORS]
