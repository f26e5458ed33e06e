"""The columns of the tables of growth from length frequencies."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    DATE,
    ESTIMATE,
    INT,
    MAYBE_INT,
    MAYBE_NUMBER,
    MAYBE_TEXT,
    NUMBER,
    TEXT,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table

_SEX = one_of("female", "male", "all")
_FIT = {"sex": _SEX, "method": one_of("elefan", "cohort"), "curve": one_of("standard", "seasonal")}

INGESTED = [
    Table(
        "ingest/length_frequencies",
        "The count of a length class in a sample",
        {"date": DATE, "sample": MAYBE_TEXT, "sex": MAYBE_TEXT, "length_mm": AMOUNT, "count": INT},
    ),
]

GROWTH = [
    Table(
        "growth/frequencies",
        "The count of a length class as it was fitted, and its score for ELEFAN",
        {"sex": _SEX, "date": DATE, "length_mm": AMOUNT, "count": INT, "score": MAYBE_NUMBER},
        ["sex", "date", "length_mm"],
    ),
    Table(
        "growth/fits",
        "A fit's data, ranges and checks. `failure` is empty if it is sound",
        {
            **_FIT,
            "failure": TEXT,
            "samples": INT,
            "animals": INT,
            **dict.fromkeys(["linf_from", "linf_to", "k_from", "k_to"], MAYBE_NUMBER),
            "moving_average": MAYBE_INT,
            **dict.fromkeys(["rn", "edge_share", "r_hat", "effective_size"], MAYBE_NUMBER),
            "divergences": MAYBE_INT,
            "rival_share": MAYBE_NUMBER,
            "log_evidence": MAYBE_NUMBER,
        },
        list(_FIT),
        public="exact",
    ),
    Table(
        "growth/curves",
        "A parameter of a sound fit: `linf` in mm, `k` a year, and times as fractions of a year",
        {
            **_FIT,
            "parameter": one_of("linf", "k", "anchor", "amplitude", "fastest", "phi_prime"),
            **ESTIMATE,
        },
        [*_FIT, "parameter"],
        public="exact",
    ),
    Table(
        "growth/lengths",
        "A sound fit's length at a time since its anchor",
        {**_FIT, "age_years": AMOUNT, "length_mm": NUMBER},
        [*_FIT, "age_years"],
        public="exact",
    ),
    Table(
        "growth/draws",
        "A bootstrap estimate or posterior draw of a sound fit",
        {**_FIT, "draw": INT, "linf": AMOUNT, "k": AMOUNT},
        [*_FIT, "draw"],
        public="exact",
    ),
    Table(
        "growth/surface",
        "ELEFAN's best score over anchors at an L∞ and K, with the season held at its estimate",
        {**_FIT, "linf": AMOUNT, "k": AMOUNT, "rn": AMOUNT},
        [*_FIT, "linf", "k"],
        public="exact",
    ),
    Table(
        "growth/predicted",
        "The count of a length class that a sound cohort model expects",
        {**_FIT, "date": DATE, "length_mm": AMOUNT, "count": AMOUNT},
        [*_FIT, "date", "length_mm"],
    ),
    Table(
        "growth/published",
        "A curve from elsewhere, with ELEFAN's score of it on these data",
        {
            "source": TEXT,
            "sex": _SEX,
            "linf": AMOUNT,
            "k": AMOUNT,
            "anchor": MAYBE_NUMBER,
            "rn": MAYBE_NUMBER,
        },
        ["source"],
        public="exact",
    ),
    notes_of("growth"),
]
