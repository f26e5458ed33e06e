"""The columns of the tables of the survey indices."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_NUMBER,
    MAYBE_TEXT,
    NUMBER,
    TEXT,
    notes_of,
)
from prawnstock.engine.schemas.table import Table

_SERIES = {"survey": TEXT, "species": TEXT}
_INDEX = {
    **dict.fromkeys(["index", "se", "cv", "lower", "upper"], MAYBE_AMOUNT),
    "trawls": INT,
    "sampled_share": AMOUNT,
}

INGESTED = [
    Table(
        "ingest/survey_trawls",
        "A trawl's count of a species in the share `subsample` of its catch; null if not counted",
        {
            "survey": TEXT,
            "year": INT,
            "trawl": TEXT,
            "stratum": TEXT,
            "species": MAYBE_TEXT,
            "count": MAYBE_AMOUNT,
            "subsample": AMOUNT,
            "swept_ha": AMOUNT,
            "latitude": MAYBE_NUMBER,
            "longitude": MAYBE_NUMBER,
        },
    ),
    Table(
        "ingest/survey_strata",
        "A stratum of one survey, or of all if `survey` is null",
        {"stratum": TEXT, "region": TEXT, "area_km2": AMOUNT, "survey": MAYBE_TEXT},
    ),
]

SURVEYS = [
    Table(
        "surveys/indices",
        "A survey's prawns a hectare over its whole area, of which `sampled_share` had trawls",
        {**_SERIES, "year": INT, **_INDEX},
        [*_SERIES, "year"],
        public="exact",
    ),
    Table(
        "surveys/regions",
        "A survey's prawns a hectare in one region",
        {**_SERIES, "region": TEXT, "year": INT, **_INDEX},
        [*_SERIES, "region", "year"],
        public="exact",
    ),
    Table(
        "surveys/strata",
        "The mean prawns a hectare of a stratum's trawls; with one trawl, `se` is borrowed",
        {
            **_SERIES,
            "stratum": TEXT,
            "year": INT,
            "trawls": INT,
            "density": AMOUNT,
            "se": MAYBE_AMOUNT,
            "freedom": INT,
        },
        [*_SERIES, "stratum", "year"],
    ),
    Table(
        "surveys/maps",
        "The mean prawns a hectare in a cell, in a survey's `latest` year or in all before it",
        {**_SERIES, "latest": FLAG, "latitude": NUMBER, "longitude": NUMBER, "density": AMOUNT},
    ),
    Table(
        "surveys/cpue",
        "A year's index and standardised CPUE, each over its mean in the years that have both",
        {**_SERIES, "year": INT, "index": MAYBE_AMOUNT, "cpue": MAYBE_AMOUNT},
        [*_SERIES, "year"],
    ),
    Table(
        "surveys/agreement",
        "An index's rank correlation with CPUE, and how many of their changes went the same way",
        {**_SERIES, "years": INT, "correlation": MAYBE_NUMBER, "same_way": INT},
        [*_SERIES],
        public="exact",
    ),
    notes_of("surveys"),
]
