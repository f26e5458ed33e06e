"""The columns of the tables of the catch-rate models."""

from prawnstock.engine.schemas.columns import (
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
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table

_INDEX_MODEL = {"family": TEXT, "form": one_of("glm", "gam")}

INGESTED = [
    Table(
        "ingest/fishing_power",
        "A year of a given series",
        {"year": INT, "fishing_power": AMOUNT},
        ["year"],
    ),
]

POWER = [
    Table(
        "power/series",
        "A year's fishing power; `carried` values come from a neighbouring year",
        {
            "year": INT,
            "fishing_power": AMOUNT,
            "lower": MAYBE_AMOUNT,
            "upper": MAYBE_AMOUNT,
            "search": MAYBE_AMOUNT,
            "harvest": MAYBE_AMOUNT,
            "basis": one_of("estimated", "given", "carried"),
        },
        ["year"],
        public="rounded",
    ),
    Table(
        "power/coefficients",
        "A coefficient of the model; an offset has no standard error",
        {
            "part": one_of("search", "harvest"),
            "role": one_of("abundance", "efficiency", "effort"),
            "term": TEXT,
            "estimate": NUMBER,
            "se": MAYBE_AMOUNT,
        },
    ),
    Table(
        "power/covariance",
        "The covariance of the log fishing power of two years",
        {"year": INT, "other_year": INT, "covariance": NUMBER},
    ),
    notes_of("power"),
]

POWER_REVIEW = [
    Table(
        "power_review/terms",
        "A term of the harvest part, with the fit once it is added and its influence",
        {
            "step": INT,
            "term": TEXT,
            "role": TEXT,
            "offset": FLAG,
            "edf": NUMBER,
            "deviance": AMOUNT,
            "deviance_explained": NUMBER,
            "influence": MAYBE_NUMBER,
            "trend": MAYBE_NUMBER,
        },
        ["step"],
        public="rounded",
    ),
    Table(
        "power_review/steps",
        "The year effect, scaled to a mean of 1, of the model with the terms up to a step",
        {"step": INT, "year": INT, "index": AMOUNT},
        ["step", "year"],
    ),
    Table(
        "power_review/influence",
        "The factor by which a term raises a year's nominal catch rate",
        {"step": INT, "year": INT, "influence": AMOUNT},
        ["step", "year"],
    ),
    Table(
        "power_review/levels",
        "The effect of a level of a term, or of a group of its values, relative to the average",
        {"step": INT, "position": INT, "label": TEXT, **ESTIMATE},
        ["step", "position"],
    ),
    Table(
        "power_review/distribution",
        "The share of a year's fishing at such a level, without confidential cells",
        {"step": INT, "position": INT, "year": INT, "share": AMOUNT},
    ),
    Table(
        "power_review/contributions",
        "A factor of a year's fishing power; a year's factors multiply to the series",
        {"term": TEXT, "year": INT, "factor": AMOUNT},
    ),
    Table(
        "power_review/residuals",
        "The median and quartiles of a group of residuals, a quantile, or a share of days with "
        "catch",
        {"against": one_of("fitted", "year", "normal", "chance"), "at": NUMBER, **ESTIMATE},
    ),
    Table(
        "power_review/series",
        "A year of another fishing-power series",
        {"series": TEXT, "year": INT, **ESTIMATE},
        ["series", "year"],
        public="rounded",
    ),
    Table(
        "power_review/filling",
        "A year's fishing power, filled in by the slope of `window` earlier years; 0 is no change",
        {
            "window": INT,
            "year": INT,
            "parity": one_of("odd", "even"),
            "estimated": AMOUNT,
            "filled": NUMBER,
            "error": NUMBER,
        },
        ["window", "year"],
        public="rounded",
    ),
    notes_of("power_review"),
]

INDICES = [
    Table(
        "indices/models",
        "A catch-rate model; `failure` is empty if it was fitted",
        {
            **_INDEX_MODEL,
            "rows": MAYBE_INT,
            "edf": MAYBE_AMOUNT,
            "tweedie_power": MAYBE_AMOUNT,
            "aic": MAYBE_NUMBER,
            "deviance_explained": MAYBE_NUMBER,
            "r_squared": MAYBE_NUMBER,
            "log_mse": MAYBE_AMOUNT,
            "failure": TEXT,
        },
        ["family", "form"],
    ),
    Table(
        "indices/series",
        "A year's index and nominal CPUE, each with a mean of 1; no region means the whole area",
        {
            **_INDEX_MODEL,
            "region": MAYBE_TEXT,
            "year": INT,
            **ESTIMATE,
            "nominal": MAYBE_AMOUNT,
            "fishing_power": MAYBE_AMOUNT,
        },
    ),
    Table(
        "indices/creep",
        "The yearly rise in fishing power that an index implies",
        {
            **_INDEX_MODEL,
            "region": MAYBE_TEXT,
            "first_year": INT,
            "last_year": INT,
            "fishing_power": AMOUNT,
            "simple": NUMBER,
            "compound": NUMBER,
        },
    ),
    notes_of("indices"),
]
