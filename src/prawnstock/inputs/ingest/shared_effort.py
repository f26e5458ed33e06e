"""The effort of a trip that has a row for each species, grade or area."""

import numpy as np
import pandas as pd

from prawnstock.inputs.ingest.meaning import BETWEEN_PARTS, PART

# A quantity is the same throughout some sets of rows if no more than this share of them differ.
MOST_DIFFERING = 0.1


def shared_out(rows: pd.DataFrame, column: str) -> pd.Series:
    """One file's days or hours, with each that is repeated shared among its rows by their catch.

    A file may repeat the whole trip's on every row, or give each area its own and repeat that for
    each species. The coarsest division of its trips within which the values agree says which.
    """
    parts = rows[PART].astype("str").str.split(BETWEEN_PARTS, expand=True)
    places = [rows[name] for name in rows.columns.intersection(["latitude", "longitude", "region"])]
    trip, values = [rows["vessel"], rows["date"]], rows[column]
    divisions = [[], *([parts[n]] for n in parts), places, [*places, *(parts[n] for n in parts)]]
    keys = [
        rows.groupby([*trip, *own], dropna=False, observed=True, sort=False).ngroup()
        for own in divisions
    ]
    key = next((k for k in sorted(keys, key=np.max) if _agree(values, k)), keys[-1])
    values = values.fillna(values.groupby(key).transform("first"))  # it may be on one row alone
    catch = rows["catch_kg"].groupby([key, values], dropna=False)
    share = (rows["catch_kg"] / catch.transform("sum")).fillna(1 / catch.transform("size"))
    return values * share


def _agree(values: pd.Series, key: pd.Series) -> bool:
    groups = values.groupby(key)
    several = groups.count() > 1
    return bool((groups.nunique()[several] > 1).sum() <= MOST_DIFFERING * several.sum())
