"""The columns of the tables of the catch by fishing strategy."""

from prawnstock.engine.schemas.columns import AMOUNT, INT, TEXT, notes_of
from prawnstock.engine.schemas.table import Table

_SPECIES = {"species": TEXT}
_WEEK = {"year": INT, "week": INT}
_STOCK = {**_SPECIES, "area": TEXT}
_EFFORT = {"year": INT, "strategy": TEXT, "boat_days": AMOUNT}

TALLY = [
    Table(
        "tally/weeks",
        "A week's catch of a species by all boats, and the days of the strategy that seeks it",
        {**_WEEK, **_SPECIES, "catch_t": AMOUNT, "boat_days": AMOUNT, "fishing_power": AMOUNT},
        ["year", "week", "species"],
    ),
    Table(
        "tally/stocks",
        "A strategy's bycatch in an area and year; `recorded_days` give a figure for it",
        {**_STOCK, **_EFFORT, "recorded_days": AMOUNT, "catch_t": AMOUNT, "fishing_power": AMOUNT},
        ["species", "area", "year", "strategy"],
    ),
    notes_of("tally"),
]
