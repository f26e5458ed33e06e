"""Cautions about an index that the fit has given up on.

Each index has its own error, so one that disagrees with the rest is soon given little weight.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes, Tables, stage_tables
from prawnstock.engine.wording import quoted, year_ranges

# Between the first year and the last, by the line through its log residuals.
_LARGEST_DRIFT, _LEAST_T, _FEWEST_YEARS = 2.0, 4.0, 6


def with_conflicts(assessment: Tables) -> Tables:
    """Any model's tables, with a caution for each series that drifts far from the fit."""
    if (indices := assessment["indices"]).empty:
        return assessment
    notes, own = Notes(), assessment["observations"]
    named = indices.assign(series="The index " + indices["series"].map(quoted))
    for caution in _drifts(pd.concat([named, own.assign(series="The fishery's catch rate")])):
        notes.caution(caution)
    return assessment | stage_tables(
        "assessment", notes=pd.concat([assessment["notes"], notes.table()])
    )


def _drifts(rows: pd.DataFrame) -> Iterator[str]:
    for name, own in rows.groupby("series"):
        means = own.groupby("year")[["observed", "predicted"]].mean().query("observed > 0")
        if len(means) < _FEWEST_YEARS:
            continue
        years, gaps = means.index.to_numpy(float), np.log(means["observed"] / means["predicted"])
        (slope, _), covariance = np.polyfit(years - years.mean(), gaps, 1, cov=True)
        drift = np.exp(abs(slope) * np.ptp(years))
        if drift > _LARGEST_DRIFT and abs(slope) > _LEAST_T * np.sqrt(covariance[0, 0]):
            span = year_ranges(range(means.index[0], means.index[-1] + 1))
            yield (
                f"{name} {'falls' if slope < 0 else 'rises'} {drift:.1f}-fold against the model "
                f"over {span}, and so has little weight in the fit. If it is right, the stock is "
                f"{'worse' if slope < 0 else 'better'} off than stated. Fit it alone to see."
            )
