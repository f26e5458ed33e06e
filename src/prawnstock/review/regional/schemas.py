"""The columns of the tables of the regional model."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    DATE,
    ESTIMATE,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_NUMBER,
    MAYBE_TEXT,
    NUMBER,
    TEXT,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table

_REGION, _SEX = {"region": TEXT}, {"sex": one_of("female", "male")}
_YEAR = {**_REGION, "year": INT}

INGESTED = [
    Table(
        "ingest/regional_catch",
        "A region's catch and standardised effort in a week",
        {**_YEAR, "week": INT, "catch_kg": AMOUNT, "boat_days": AMOUNT},
        ["region", "year", "week"],
    ),
    Table(
        "ingest/regional_lengths",
        "The prawns of one species, sex and length in a sample of a region's catch",
        {
            **_REGION,
            "date": DATE,
            "sample": TEXT,
            "species": TEXT,
            **_SEX,
            "length_mm": AMOUNT,
            "count": INT,
        },
    ),
]

REGIONAL = [
    Table(
        "regional/fits",
        "A fit. `aic_change` is from that with no driver; the results are of the `chosen` one; "
        "`failure` is empty if it converged",
        {
            "model": TEXT,
            "drivers": TEXT,
            "spawning_stock": one_of("local", "shared", "none"),
            "objective": MAYBE_NUMBER,
            "parameters": INT,
            "aic": MAYBE_NUMBER,
            "aic_change": MAYBE_NUMBER,
            "mase": MAYBE_AMOUNT,
            "chosen": FLAG,
            "failure": TEXT,
        },
        ["model"],
        public="rounded",
    ),
    Table(
        "regional/effects",
        "A driver's factor for one standard deviation more of it, when it is fitted alone",
        {"driver": TEXT, "acts_on": TEXT, **ESTIMATE, "supported": FLAG},
        ["driver"],
        public="rounded",
    ),
    Table(
        "regional/hindcast",
        "A year's catch over that predicted from the years before, by a model and by the last "
        "year's catch rate",
        {"model": TEXT, **_YEAR, "over_model": AMOUNT, "over_naive": AMOUNT},
        ["model", "region", "year"],
    ),
    Table(
        "regional/parameters",
        "An estimate; the region is null if all share it",
        {"name": TEXT, "region": MAYBE_TEXT, **ESTIMATE},
    ),
    Table(
        "regional/stocks",
        "A year's recruits, spawners, mean biomass, or `depletion`: spawners over those that the "
        "same recruits would give unfished. The region is null for the total",
        {"quantity": TEXT, "region": MAYBE_TEXT, "year": INT, **ESTIMATE},
    ),
    Table(
        "regional/catch",
        "A year's catch beside the model's; both are null in a year that is withheld",
        {**_YEAR, "observed_t": MAYBE_AMOUNT, "predicted_t": MAYBE_AMOUNT},
        ["region", "year"],
    ),
    Table(
        "regional/lengths",
        "A length class's share of all a region's samples, beside the model's",
        {**_REGION, **_SEX, "length_mm": AMOUNT, "observed": AMOUNT, "predicted": AMOUNT},
    ),
    Table(
        "regional/tags",
        "The mean growth of the tagged prawns that were free for about so long, and the model's",
        {**_SEX, "weeks": AMOUNT, "tags": INT, "observed_mm": NUMBER, "predicted_mm": NUMBER},
    ),
    Table(
        "regional/pooled",
        "The regions' total beside the size-structured model's estimate, in millions",
        {"quantity": TEXT, "year": INT, "regional": AMOUNT, "pooled": AMOUNT},
        ["quantity", "year"],
    ),
    Table(
        "regional/optimum",
        "A projected year at the best effort. Profit is before fixed costs; `recent_days` is null "
        "if withheld",
        {
            **_YEAR,
            "boat_days": AMOUNT,
            "recent_days": MAYBE_AMOUNT,
            "catch_t": AMOUNT,
            "spawners_millions": AMOUNT,
            "profit": NUMBER,
        },
        ["region", "year"],
    ),
    Table(
        "regional/scenarios",
        "Projected catch or spawners under a scenario, over those without it. The interval is "
        "that of the driver's effect, and the region is null for the total",
        {"scenario": TEXT, "quantity": TEXT, "region": MAYBE_TEXT, "year": INT, **ESTIMATE},
    ),
    notes_of("regional"),
]
