"""The kinds of column that the tables share."""

from prawnstock.schemas.table import Column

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
    **POSITION,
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
