"""The digits that a public copy of a table keeps.

At full precision, a model's results and its other inputs give back the withheld catches: refit it
until the biomass agrees. Rounding blurs that, but cannot hide a catch that decides the fit.
"""

import numpy as np
import pandas as pd

from prawnstock.engine.tables import TABLES

FIGURES = 3
_COUNTED, _TONNES = ("boat_days", "effort", "rows"), ("catch_t", "all_areas_t", "tonnes")


def rounded(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """As the report prints them: catch to 0.1 t, and the rest to three figures or to the unit."""
    # Advice by a fishing rate is kept whole. Any other is worked out directly from CPUE or effort.
    if TABLES[name].public == "exact" or (
        name == "advice/summary" and "f_target" in table["quantity"].array
    ):
        return table
    disclosed = name.startswith(("disclosure/", "data_report/periods", "data_report/annual"))
    return table.assign(
        **{
            column: values.round(1) if disclosed and column in _TONNES else _significant(values)
            for column, values in table.select_dtypes("float").items()
            if not (disclosed and column in _COUNTED)
        }
    )


def _significant(values: pd.Series) -> pd.Series:
    short = values.map(lambda value: float(f"{value:.{FIGURES}g}")).astype(float)
    return short.where(np.abs(values) < 10**FIGURES, values.round())
