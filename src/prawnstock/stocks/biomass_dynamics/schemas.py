"""The columns of the tables of the biomass dynamics model."""

from prawnstock.engine.schemas.columns import (
    AMOUNT,
    ESTIMATE,
    INT,
    MAYBE_AMOUNT,
    MAYBE_NUMBER,
    NUMBER,
    TEXT,
    notes_of,
)
from prawnstock.engine.schemas.table import Table

_SPECIES = {"species": TEXT}
_STOCK = {**_SPECIES, "area": TEXT}

INGESTED = [
    Table(
        "ingest/stock",
        "A year's catch and standardised CPUE",
        {"year": INT, "catch_t": MAYBE_AMOUNT, "cpue": MAYBE_AMOUNT},
        ["year"],
    ),
]

SCHAEFER = [
    Table(
        "schaefer/fit",
        "The worst convergence figures of a species' chains; `failure` is empty if they pass",
        {
            **_SPECIES,
            "r_hat": MAYBE_AMOUNT,
            "effective_size": MAYBE_NUMBER,
            "divergences": INT,
            "failure": TEXT,
        },
        ["species"],
        public="rounded",
    ),
    Table(
        "schaefer/parameters",
        "A stock's posterior median and interval",
        {**_STOCK, "name": TEXT, **ESTIMATE},
        ["species", "area", "name"],
        public="rounded",
    ),
    Table(
        "schaefer/biomass",
        "The same for its tonnes at the start of a year, and their mean",
        {**_STOCK, "year": INT, **ESTIMATE, "mean": AMOUNT},
        ["species", "area", "year"],
    ),
    Table(
        "schaefer/draws",
        "A parameter in one of 400 draws",
        {**_STOCK, "draw": INT, "name": TEXT, "value": NUMBER},
    ),
    Table(
        "schaefer/trajectories",
        "A species' tonnes in all areas at the start of a year, in one of those draws",
        {**_SPECIES, "draw": INT, "year": INT, "biomass_t": AMOUNT},
        ["species", "draw", "year"],
    ),
    Table(
        "schaefer/priors",
        "The prior density of the log of one stock's parameter",
        {**_SPECIES, "name": TEXT, "log_value": NUMBER, "density": AMOUNT},
    ),
    notes_of("schaefer"),
]
