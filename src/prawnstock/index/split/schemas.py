"""The columns of the tables of the species split."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    BOAT_DAY,
    BOAT_DAY_KEY,
    DATE,
    ESTIMATE,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_NUMBER,
    MAYBE_TEXT,
    NUMBER,
    PERIOD,
    PERIOD_KEY,
    POSITION,
    TEXT,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Column, Table

_SPLIT_MODEL = {"model": TEXT, "samples": one_of("full", "in_season")}

INGESTED = [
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
]

SPLIT = [
    Table(
        "split/catch",
        "A vessel's day, with its catch by species; unsplit where its cell is unknown",
        {
            **BOAT_DAY,
            "proportion": Column("float", nullable=True, minimum=0, maximum=1),
            "target_kg": MAYBE_AMOUNT,
            "other_kg": MAYBE_AMOUNT,
            "extrapolated": FLAG,
        },
        BOAT_DAY_KEY,
        covariates=True,
    ),
    Table(
        "split/fit",
        "The fit. With `split.terms` there is a row for each candidate smoothing weight",
        {
            "smoothing": MAYBE_AMOUNT,
            "samples": INT,
            "edf": MAYBE_NUMBER,
            "deviance_explained": MAYBE_NUMBER,
            "gcv": MAYBE_NUMBER,
            "converged": FLAG,
            "chosen": FLAG,
        },
        public="exact",
    ),
    Table(
        "split/coefficients",
        "A coefficient of the chosen GAM",
        {"term": TEXT, "basis": INT, "estimate": NUMBER},
    ),
    Table(
        "split/strategies",
        "A row of `split/catch`, with the species that is expected to be most of its catch",
        {
            "vessel": TEXT,
            "date": DATE,
            "in_region": FLAG,
            "strategy": Column("text", nullable=True, choices=("target", "other")),
        },
    ),
    Table(
        "split/covariance",
        "The covariance that the split gives to the log catch of two periods",
        {**PERIOD, "other_year": INT, "other_period": INT, "covariance": NUMBER},
    ),
    Table(
        "split/bycatch_fit",
        "The model that splits a group of bycatch; `model` is null with `split.terms`",
        {
            "group": TEXT,
            "model": MAYBE_TEXT,
            "samples": INT,
            "edf": NUMBER,
            "deviance_explained": NUMBER,
        },
        ["group"],
        public="exact",
    ),
    Table(
        "split/bycatch",
        "A period's catch in the region of a species that is split from a group of bycatch",
        {"group": TEXT, "species": TEXT, **PERIOD, "catch_t": AMOUNT},
        ["species", *PERIOD_KEY],
    ),
    notes_of("split"),
]

_REVIEWED = [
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
        public="exact",
    ),
    Table(
        "split_review/terms",
        "A smooth term, with the degrees of freedom that REML left it of its `size`",
        {**_SPLIT_MODEL, "term": TEXT, "size": INT, "edf": NUMBER},
        public="exact",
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
        public="exact",
    ),
    Table(
        "split_review/trend",
        "The share over time, at a place and season where it is a half on average",
        {**_SPLIT_MODEL, "date": DATE, **ESTIMATE, "sampled": FLAG},
        public="exact",
    ),
]


def _of_bycatch(table: Table) -> Table:
    """The same table for the groups of bycatch, whose shares are those of the first species."""
    return Table(
        table.name.replace("/", "/bycatch_"),
        f"As `{table.name}`, for the first species of each group of bycatch",
        {"group": TEXT, **table.columns},
        ["group", *table.key] if table.key else [],
        public=table.public,
    )


SPLIT_REVIEW = [*_REVIEWED, *map(_of_bycatch, _REVIEWED), notes_of("split_review")]
