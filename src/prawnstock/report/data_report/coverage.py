"""How much of the effort has each thing recorded, and what was set aside."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.engine.wording import few_or_roughly
from prawnstock.inputs.effort import days_of
from prawnstock.inputs.ledger import MERGED
from prawnstock.report.data_report.fishing import share_step, shown_in_region

_OWN_COLUMNS = {"hours": "Hours", "latitude": "Position", "month": "Month"}


def coverage_of(
    rows: pd.DataFrame,
    covariates: Sequence[str],
    gear: pd.DataFrame | None,
    secrecy: ConfidentialitySettings,
) -> pd.DataFrame | None:
    """`data_report/coverage`. Gear counts only if all of it was recorded for that very year."""
    rows = shown_in_region(rows)
    names = {n: item for n, item in _OWN_COLUMNS.items() if n in rows}
    if "date" in rows:
        del names["month"]
    known = rows[list(names)].notna().rename(columns=names)
    for name in covariates:
        known[name] = rows[name].notna()
    if gear is not None:
        whole = gear.loc[(gear["imputed"] == "") & gear.notna().all(axis=1), ["vessel", "year"]]
        own = pd.MultiIndex.from_frame(rows[["vessel", "year"]])
        known["Gear"] = own.isin(pd.MultiIndex.from_frame(whole))
    found = []
    for year, own in rows.groupby("year"):
        step, has = share_step(days_of(own).sum(), secrecy), known.loc[own.index]
        weights = own["effort"] if own["effort"].sum() > 0 else None
        for item in has:
            share = np.average(has[item], weights=weights)
            found.append((year, item, _coarse(share, step, has[item].nunique() > 1), step))
    return pd.DataFrame(found, columns=["year", "item", "share", "step"]) if found else None


def _coarse(share: float, step: float, mixed: bool) -> float:
    """A mixed year never rounds to all or none: it stays half a step away."""
    share = round(share / step) * step
    return round(min(max(share, step / 2), 1 - step / 2) if mixed else share, 3)


def set_aside_from(
    ledger: pd.DataFrame, rejected: pd.DataFrame, files: pd.DataFrame
) -> pd.DataFrame:
    """`data_report/set_aside`. It has no catch, and no exact count that could be all the rows."""
    losses = ledger[
        (ledger["kind"] == "change") & (ledger["rows"] < 0) & (ledger["item"] != MERGED)
    ]
    found = [(r.input, r.item, few_or_roughly(int(-r.rows), "row")) for r in losses.itertuples()]
    values = rejected[rejected["set_aside"] == "value"].merge(
        files[["input", "file"]].drop_duplicates("file")
    )
    for (name, column), count in values.groupby(["input", "column"]).size().items():
        cause = f'Faulty values of "{column}", in rows that are kept'
        found.append((name, cause, few_or_roughly(count, "value")))
    return pd.DataFrame(found, columns=["input", "cause", "amount"])
