"""The columns of the tables of any model's fit."""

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
from prawnstock.engine.schemas.names import USABLE
from prawnstock.engine.schemas.table import Table

ASSESSMENT = [
    Table(
        "assessment/fit",
        "The verdict on the fit (one row); without `scale_known`, no tonnage is given",
        {
            "year": INT,
            "status": one_of(*USABLE, "failed", "not_run"),
            "reason": TEXT,
            "objective": MAYBE_NUMBER,
            "max_gradient": MAYBE_AMOUNT,
            "log_k_se": MAYBE_AMOUNT,
            "observations": MAYBE_INT,
            "parameters": MAYBE_INT,
            "leans_on_floor": FLAG,
            "scale_known": FLAG,
        },
        version=2,
        # In version 1, a fit whose scale was not determined had always failed.
        migrations={1: lambda fit: fit.assign(scale_known=fit["status"] == "converged")},
        public="rounded",
    ),
    Table(
        "assessment/objective",
        "A component of the negative log likelihood",
        {"component": TEXT, "value": MAYBE_NUMBER},
        ["component"],
        public="rounded",
    ),
    Table(
        "assessment/parameters",
        "A parameter, on its natural scale",
        {
            "name": TEXT,
            "estimate": MAYBE_NUMBER,
            "se": MAYBE_AMOUNT,
            "lower": MAYBE_NUMBER,
            "upper": MAYBE_NUMBER,
            "treatment": one_of("estimated", "closed_form", "fixed"),
        },
        ["name"],
    ),
    Table(
        "assessment/trajectory",
        "A year's spawning biomass",
        {"year": INT, "spawning_biomass_t": AMOUNT, "lower": AMOUNT, "upper": AMOUNT},
        ["year"],
        public="rounded",
    ),
    Table(
        "assessment/derived",
        "A derived quantity in a year, or in one period of it",
        {"quantity": TEXT, "year": INT, "period": MAYBE_INT, **ESTIMATE, "se": AMOUNT},
    ),
    Table(
        "assessment/observations",
        "A fitted observation; annual ones have no period",
        {
            "year": INT,
            "period": MAYBE_INT,
            "observed": AMOUNT,
            "predicted": AMOUNT,
            "residual": NUMBER,
        },
    ),
    Table(
        "assessment/state",
        "A number that the advice starts from",
        {"position": INT, "quantity": TEXT, "value": NUMBER},
        ["position"],
    ),
    Table(
        "assessment/covariance",
        "The covariance of two positions of the state",
        {"row": INT, "column": INT, "covariance": NUMBER},
        ["row", "column"],
    ),
    Table(
        "assessment/draws",
        "A position of the state in one draw, from a model that is sampled",
        {"draw": INT, "position": INT, "value": NUMBER},
    ),
    Table(
        "assessment/chains",
        "The worst convergence figures of its chains (one row)",
        {"r_hat": MAYBE_AMOUNT, "effective_size": MAYBE_NUMBER, "divergences": INT},
        public="rounded",
    ),
    Table(
        "assessment/indices",
        "A fitted value of an index of abundance; one of the whole year has no period",
        {
            "series": TEXT,
            "year": INT,
            "period": MAYBE_INT,
            "observed": AMOUNT,
            "predicted": AMOUNT,
            "log_sd": AMOUNT,
        },
    ),
    Table(
        "assessment/priors",
        "The prior and the posterior density of the log of a parameter",
        {"name": TEXT, "value": AMOUNT, "prior": AMOUNT, "posterior": AMOUNT},
    ),
    notes_of("assessment"),
]
