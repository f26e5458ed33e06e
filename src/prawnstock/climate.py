"""The climate of each year's wet season, as the outlook and the operating models use it."""

import numpy as np
import pandas as pd

from prawnstock.errors import InputError
from prawnstock.settings.scrutiny import EnvironmentSettings


def wet_seasons(
    soi: pd.DataFrame, rainfall: pd.DataFrame, settings: EnvironmentSettings
) -> pd.DataFrame:
    """By year: January's `soi`, the `rainfall_mm` of January and February, its median, and `phase`.

    The phase is −1 for El Niño, 1 for La Niña, and otherwise 0. What is not recorded is NaN.
    """
    wet = rainfall[rainfall["month"] <= 2].groupby("year")["rainfall_mm"].sum(min_count=2)
    table = pd.DataFrame(
        {"soi": soi[soi["month"] == 1].set_index("year")["soi"], "rainfall_mm": wet}
    )
    span = settings.median_years
    median = (wet.loc[span.first : span.last] if span else wet).median()
    if np.isnan(median):
        raise InputError(
            f"inputs.rainfall has no year{f' of {span}' if span else ''} with both January and "
            "February, so there is no median to compare with."
        )
    phase = np.sign(table["soi"]) * (table["soi"].abs() > settings.soi_threshold)
    return table.assign(median_mm=median, phase=phase).sort_index()
