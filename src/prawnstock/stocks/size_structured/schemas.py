"""The columns of the tables of the size-structured model."""

from prawnstock.engine.schemas.columns import AMOUNT, DATE, INT, NUMBER, TEXT, one_of
from prawnstock.engine.schemas.table import Table

_SPECIES = {"species": TEXT}
_WEEK = {"year": INT, "week": INT}
_SURVEY = {"survey": one_of("recruitment", "spawning")}
_FITTED = {"observed": AMOUNT, "predicted": AMOUNT}
_SOURCE = {"source": one_of("catch", "recruitment", "spawning")}
_SEX = {"sex": one_of("female", "male")}

INGESTED = [
    Table(
        "ingest/surveys",
        "A survey's index of a species",
        {**_SURVEY, "year": INT, **_SPECIES, "index": AMOUNT, "cv": AMOUNT},
        ["survey", "year", "species"],
    ),
    Table(
        "ingest/lengths",
        "The prawns of one species, sex and length in a sample",
        {
            **_SOURCE,
            "date": DATE,
            "sample": TEXT,
            **_SPECIES,
            **_SEX,
            "length_mm": AMOUNT,
            "count": INT,
        },
    ),
    Table(
        "ingest/tags",
        "A tagged prawn that was recaptured",
        {
            "tag": TEXT,
            **_SPECIES,
            **_SEX,
            "release_mm": AMOUNT,
            "recapture_mm": AMOUNT,
            "days_at_liberty": AMOUNT,
        },
        ["tag"],
    ),
]

SIZES = [
    Table(
        "sizes/catch",
        "A week's catch, or 0 if it is not fitted, beside the model's",
        {**_SPECIES, **_WEEK, "observed_t": AMOUNT, "predicted_t": AMOUNT},
    ),
    Table(
        "sizes/surveys",
        "A survey's index beside the model's; `log_sd` includes the added variance",
        {**_SPECIES, **_SURVEY, "year": INT, **_FITTED, "log_sd": AMOUNT},
    ),
    Table(
        "sizes/lengths",
        "A size's share of a composition beside the model's",
        {
            **_SPECIES,
            **_SOURCE,
            **_WEEK,
            **_SEX,
            "effective_size": AMOUNT,
            "length_mm": AMOUNT,
            "observed": AMOUNT,
            "predicted": NUMBER,
        },
    ),
    Table(
        "sizes/selectivity",
        "The selectivity of the fishery or a survey for a size",
        {**_SPECIES, **_SOURCE, "length_mm": AMOUNT, "value": AMOUNT},
    ),
    Table(
        "sizes/pairs",
        "A biological year's recruits, and the spawners of the year before",
        {**_SPECIES, "year": INT, "spawners_millions": AMOUNT, "recruits_millions": AMOUNT},
    ),
    Table(
        "sizes/ricker",
        "A species' stock-recruit curve",
        {**_SPECIES, "alpha": AMOUNT, "beta": NUMBER, "rho": NUMBER, "sigma": AMOUNT},
        ["species"],
    ),
]
