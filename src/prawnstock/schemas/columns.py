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
ESTIMATE = {"value": NUMBER, "lower": MAYBE_NUMBER, "upper": MAYBE_NUMBER}


def one_of(*choices: str) -> Column:
    return Column("text", choices=choices)
