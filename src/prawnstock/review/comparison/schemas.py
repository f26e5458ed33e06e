"""The columns of the tables of the comparison with published figures."""

from prawnstock.engine.schemas.columns import (
    ESTIMATE,
    MAYBE_INT,
    MAYBE_NUMBER,
    NUMBER,
    TEXT,
    one_of,
)
from prawnstock.engine.schemas.table import Table

_COMPARED = {
    "quantity": TEXT,
    "year": MAYBE_INT,
    "published": NUMBER,
    "published_lower": MAYBE_NUMBER,
    "published_upper": MAYBE_NUMBER,
    "ours": MAYBE_NUMBER,
    "lower": MAYBE_NUMBER,
    "upper": MAYBE_NUMBER,
    "relative_difference": MAYBE_NUMBER,
    "verdict": one_of("agrees", "disagrees", "not_available"),
    "source": TEXT,
}
_FIGURE = {"quantity": TEXT, "year": MAYBE_INT, **ESTIMATE, "source": TEXT}

INGESTED = [
    Table(
        "ingest/published",
        "A published figure",
        _FIGURE,
    ),
    Table("ingest/true_figures", "A simulation's true figure", _FIGURE),
]

COMPARISON = [
    Table("comparison/figures", "A published figure beside ours", _COMPARED),
    Table(
        "comparison/beside",
        "The same for whichever of the replay and the fit does not give the advice",
        _COMPARED,
    ),
    Table(
        "comparison/truth",
        "The same with a simulation's true figure in the column `published`",
        _COMPARED,
    ),
]
