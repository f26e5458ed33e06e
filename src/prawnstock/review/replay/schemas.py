"""The columns of the tables of a replay beside a fit."""

from prawnstock.engine.schemas.columns import ESTIMATE, MAYBE_INT, TEXT, notes_of, one_of
from prawnstock.engine.schemas.table import Table

_BASIS = one_of("replay", "fit")

REPLAY = [
    Table(
        "replay/figures",
        "A result of the replay or of the fit, for a year or for the whole study",
        {"basis": _BASIS, "quantity": TEXT, "year": MAYBE_INT, **ESTIMATE},
    ),
    notes_of("replay"),
]
