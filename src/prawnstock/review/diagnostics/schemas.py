"""The columns of the tables of the checks of the fit."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_NUMBER,
    NUMBER,
    TEXT,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table

DIAGNOSTICS = [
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
        public="rounded",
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
        public="rounded",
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
        public="rounded",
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
    notes_of("diagnostics"),
]
