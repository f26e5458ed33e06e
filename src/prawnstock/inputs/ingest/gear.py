"""Fill the gaps in each vessel's gear history, and count how much is filled."""

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import year_ranges
from prawnstock.inputs.effort import days_of

_KEY = ["vessel", "year"]
# Page one is told of a year in which less of the effort than this has recorded gear.
LEAST_RECORDED = 0.5


def complete_gear(
    recorded: pd.DataFrame, logbook: pd.DataFrame, carry: bool, notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`ingest/vessels`, with a row for every year that a vessel fished, and `ingest/gear_coverage`.

    A gap takes the vessel's latest earlier value, or else its first. Nothing is borrowed from
    other vessels, so a vessel with no record stays unknown and is left out of the GLM.
    """
    fished = logbook[_KEY].assign(days=days_of(logbook) * logbook["in_region"])
    fished = fished.groupby(_KEY, observed=True, as_index=False).sum().astype({"vessel": "str"})
    gear = list(recorded.columns.drop(_KEY))
    table = (
        recorded.astype({"year": int})
        .merge(fished[_KEY], "outer")
        .sort_values(_KEY, ignore_index=True)
    )
    filled = table[gear]
    if carry and gear:
        filled = filled.groupby(table["vessel"]).ffill().groupby(table["vessel"]).bfill()
    imputed = (table[gear].isna() & filled.notna()).to_numpy()
    vessels = (
        table[_KEY].assign(imputed=[", ".join(np.array(gear)[row]) for row in imputed]).join(filled)
    )

    standing = np.where(
        filled.isna().any(axis=1), "unknown", np.where(imputed.any(axis=1), "imputed", "recorded")
    )
    coverage = (
        fished[fished["days"] > 0]
        .merge(table[_KEY].assign(standing=standing))
        .pivot_table(index="year", columns="standing", values="days", aggfunc="sum", fill_value=0)
        .reindex(columns=["recorded", "imputed", "unknown"], fill_value=0)
        .rename_axis(columns=None)
    )
    if len(thin := coverage.index[coverage["recorded"] < LEAST_RECORDED * coverage.sum(axis=1)]):
        notes.caution(
            f"In {year_ranges(thin)}, most boat days have no gear record of that year. Fishing "
            "power there rests on imputed gear or on few vessels, and may miss an improvement."
        )
    return vessels, coverage.round().reset_index()
