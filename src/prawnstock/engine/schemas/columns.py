"""The kinds of column that the tables share."""

from prawnstock.engine.schemas.table import Column, Table

INT = Column("int")
MAYBE_INT = Column("int", nullable=True)
NUMBER = Column("float")
MAYBE_NUMBER = Column("float", nullable=True)
AMOUNT = Column("float", minimum=0)
MAYBE_AMOUNT = Column("float", nullable=True, minimum=0)
FLAG = Column("bool")
TEXT = Column("text")
MAYBE_TEXT = Column("text", nullable=True)
DATE = Column("date")
MAYBE_DATE = Column("date", nullable=True)
ESTIMATE = {"value": NUMBER, "lower": MAYBE_NUMBER, "upper": MAYBE_NUMBER}


def one_of(*choices: str) -> Column:
    return Column("text", choices=choices)


PERIOD = {"year": INT, "period": INT}
PERIOD_KEY = ["year", "period"]
POSITION = {"latitude": NUMBER, "longitude": NUMBER}
BOAT_DAY = {
    "vessel": TEXT,
    "date": DATE,
    **PERIOD,
    **dict.fromkeys(POSITION, MAYBE_NUMBER),
    "cell": MAYBE_INT,
    "region": MAYBE_TEXT,
    "in_region": FLAG,
    "records": INT,
    "hours": MAYBE_AMOUNT,
    "catch_kg": AMOUNT,
}
BOAT_DAY_KEY = ["vessel", "date", "in_region"]
ENTRY = {
    "input": TEXT,
    "item": TEXT,
    "kind": one_of("opening", "change", "balance"),
    "rows": MAYBE_NUMBER,
    "tonnes": MAYBE_NUMBER,
}


def notes_of(folder: str) -> Table:
    """The table that a stage's `Notes` fill."""
    return Table(
        f"{folder}/notes",
        "Something a reader should know; a `caution` goes on page one",
        {"level": one_of("note", "caution"), "message": TEXT},
        public="rounded",
    )
