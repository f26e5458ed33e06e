"""The columns of the tables that examine the split and the catch-rate models."""

from prawnstock.schemas.columns import (
    AMOUNT,
    DATE,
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

_SPLIT_MODEL = {"model": TEXT, "samples": one_of("full", "in_season")}
_INDEX_MODEL = {"family": TEXT, "form": one_of("glm", "gam")}

_SPLIT_REVIEW = [
    Table(
        "split_review/models",
        "A species-split model on a set of samples; `failure` is empty if all its fits succeeded",
        {
            **_SPLIT_MODEL,
            "in_use": FLAG,
            "count": INT,
            "edf": MAYBE_AMOUNT,
            "scale": MAYBE_AMOUNT,
            "deviance_explained": MAYBE_NUMBER,
            "held_out_deviance_explained": MAYBE_NUMBER,
            "held_out_in_season": MAYBE_NUMBER,
            "failure": TEXT,
        },
        ["model", "samples"],
    ),
    Table(
        "split_review/terms",
        "A smooth term, with the degrees of freedom that REML left it of its `size`",
        {**_SPLIT_MODEL, "term": TEXT, "size": INT, "edf": NUMBER},
    ),
    Table(
        "split_review/maps",
        "The assessed species' share in a cell, on a day of the last sampled year",
        {
            "date": DATE,
            "latitude": NUMBER,
            "longitude": NUMBER,
            "proportion": AMOUNT,
            "extrapolated": FLAG,
        },
    ),
    Table(
        "split_review/trend",
        "The share over time, at a place and season where it is a half on average",
        {**_SPLIT_MODEL, "date": DATE, **ESTIMATE, "sampled": FLAG},
    ),
]


def _of_bycatch(table: Table) -> Table:
    """The same table for the groups of bycatch, whose shares are those of the first species."""
    return Table(
        table.name.replace("/", "/bycatch_"),
        f"As `{table.name}`, for the first species of each group of bycatch",
        {"group": TEXT, **table.columns},
        ["group", *table.key] if table.key else [],
    )


REVIEWS = [
    *_SPLIT_REVIEW,
    *map(_of_bycatch, _SPLIT_REVIEW),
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
    ),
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
    Table(
        "validation/summary",
        "Our figure beside a reference. `prawnstock validate` writes it, directly under `results/`",
        {
            "case": TEXT,
            "quantity": TEXT,
            "ours": MAYBE_NUMBER,
            "reference": NUMBER,
            "tolerance": AMOUNT,
            "passed": FLAG,
            "rule": one_of("within", "at_least", "at_most"),
        },
        ["case", "quantity"],
    ),
]
