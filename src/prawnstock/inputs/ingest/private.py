"""What later stages must know of the inputs in order to keep them confidential."""

import pandas as pd

from prawnstock.engine.fishery import Inputs
from prawnstock.engine.tables import TABLES, Tables
from prawnstock.inputs.ingest.account import Account
from prawnstock.inputs.ingest.finish import as_text


def labels_of(tables: Tables, inputs: Inputs) -> pd.DataFrame:
    """`ingest/labels`."""
    rows = []
    for name, given in inputs.tables().items():
        categories = [column for column, kind in given.covariates.items() if kind == "category"]
        for column in tables[name].columns.intersection(["vessel", "region", *categories]):
            rows += [(name, column, label) for label in tables[name][column].dropna().unique()]
    return pd.DataFrame(sorted(rows), columns=list(TABLES["ingest/labels"].columns))


def removed_records(logbook: Account) -> pd.DataFrame | None:
    """`ingest/removed`, in an order that no file decides."""
    if not logbook.removed:
        return None
    table = pd.concat(
        as_text(rows[["vessel", "date", "catch_kg"]]).assign(item=item)
        for item, rows in logbook.removed
    )
    table["date"] = table["date"].dt.floor("D")
    return table.sort_values(list(TABLES["ingest/removed"].columns))
