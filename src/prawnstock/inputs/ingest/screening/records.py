"""The records that findings name, and their removal on request."""

import numpy as np
import pandas as pd

from prawnstock.inputs.ingest.screening.fleet import Fleet, Measure
from prawnstock.inputs.ingest.screening.sources import Sources
from prawnstock.inputs.ledger import MERGED

LEFT_OUT = "Implausible records"


def suspects_of(
    named: pd.DataFrame, fleet: Fleet, measure: Measure, sources: Sources
) -> pd.DataFrame:
    """The records behind the rows. Of a day's shots, a code or a slip is in only some."""
    behind = sources.behind(named["row"].to_numpy())
    own, at = named.take(behind["at"]).reset_index(drop=True), behind["record"].to_numpy()
    records = sources.records.take(at).reset_index(drop=True)
    value, whole = records[measure.column].to_numpy(float), measure.values[own["row"]]
    shots = behind.groupby("at")["record"].transform("size")
    coded = own["kind"] == "code"
    single = (own["kind"] == "slip") & (whole > own["expected"]) & measure.is_catch
    expected = (value * own["expected"] / np.where(whole > 0, whole, 1)).where(
        (whole > 0) & ~coded, own["expected"] / shots
    )
    table = own.assign(
        file=records["file"],
        line=records["line"],
        vessel=records["vessel"].astype("str"),
        date=records["date"].dt.floor("D") if fleet.dated else pd.NaT,
        year=fleet.first_year + fleet.years.key[own["row"]],
        value=value,
        expected=expected.mask(single, (value - whole + own["expected"]).clip(0)),
    )
    innocent = single & ~behind["largest"]
    innocent |= coded & (sources.written(measure.column)[at] != own["code"])
    table = table[~innocent].drop_duplicates(["finding", "file", "line"])
    return table.sort_values(["finding", "year", "date", "file", "line"], ignore_index=True)


def without(table: pd.DataFrame, unwanted: dict[str, np.ndarray], sources: Sources) -> pd.DataFrame:
    """A day goes whole, with all its shots. Implausible hours go alone, and leave their catch."""
    account, labels = sources.account, sources.rows.index
    if (rows := unwanted.pop("hours", np.zeros(0))).size:
        table = table.assign(hours=table["hours"].mask(table.index.isin(labels[rows])))
    doomed = {}
    for column, rows in unwanted.items():
        if rows.size:
            records = sources.behind(rows)["record"].unique()
            doomed[column] = sources.labels_of(records), labels[sources.rows_of(records)]
    for column, (records, days) in doomed.items():
        records, days = records.intersection(account.rows.index), days.intersection(table.index)
        account.reject(
            records,
            LEFT_OUT,
            column,
            "is implausible, or is of a day that is",
            "It is left out under ingest.screening.leave_out.",
        )
        account.ledger.change(MERGED, len(records) - len(days), 0.0)
        table = table.drop(days)
    return table
