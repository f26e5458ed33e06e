"""The columns of the tables of the models side by side."""

from prawnstock.engine.schemas.columns import (
    ESTIMATE,
    FLAG,
    INT,
    MAYBE_AMOUNT,
    MAYBE_INT,
    MAYBE_NUMBER,
    TEXT,
    notes_of,
    one_of,
)
from prawnstock.engine.schemas.table import Table
from prawnstock.stocks.choice import MODELS

_MODEL = {"model": one_of(*MODELS)}
COMPARED = [
    Table(
        "models/fits",
        "A model of the stock; `failure` is empty if it reaches advice. The counts are of checks",
        {**_MODEL, "advises": FLAG, "failure": TEXT, "passed": MAYBE_INT, "failed": MAYBE_INT},
        ["model"],
        public="rounded",
    ),
    Table(
        "models/summary",
        "A row of the `advice/summary` that a model would give",
        {**_MODEL, "quantity": TEXT, **ESTIMATE, "unit": TEXT, "level": MAYBE_AMOUNT},
        ["model", "quantity"],
        public="rounded",
    ),
    Table(
        "models/status",
        "A year's B/BMSY by a model",
        {**_MODEL, "year": INT, **ESTIMATE},
        ["model", "year"],
    ),
    Table(
        "models/checks",
        "A check of a model's fit, as in `diagnostics/checks`",
        {
            **_MODEL,
            "check": TEXT,
            "measures": TEXT,
            "value": MAYBE_NUMBER,
            "passes_if": TEXT,
            "outcome": one_of("pass", "fail", "not_run"),
        },
        ["model", "check"],
        public="rounded",
    ),
    Table(
        "models/cautions",
        "A caution that a model which does not advise would put on page one",
        {**_MODEL, "message": TEXT},
        public="rounded",
    ),
    notes_of("models"),
]
