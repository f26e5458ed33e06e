"""The columns of the tables of the ledger."""

from prawnstock.engine.schemas.columns import ENTRY
from prawnstock.engine.schemas.table import Table

LEDGER = [
    Table("ledger/catch", "A line of the account from the raw files to the model's catch", ENTRY),
]
