"""Climate series: what the outlook, operating models, drivers and report card share."""

import numpy as np
import pandas as pd

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.tables import Notes
from prawnstock.errors import InputError
from prawnstock.inputs.climate.settings import EnvironmentSettings, january_is_within

_MISSING_CODES = {-9999, -999.9, -999, -99.99, -99.9, -99, 999.9, 9999, 99999}


def wet_seasons(
    soi: pd.DataFrame,
    rainfall: pd.DataFrame,
    settings: EnvironmentSettings,
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> pd.DataFrame:
    """By fishing year: January's `soi`, the `rainfall_mm` of January and February, its median, and
    `phase`, which is −1 for El Niño, 1 for La Niña, and otherwise 0.

    What is not recorded is NaN.
    """
    early = int(january_is_within(fishing_year))
    soi, rainfall = (table.assign(year=table["year"] - early) for table in (soi, rainfall))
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


def note_missing_code(values: pd.Series, name: str, notes: Notes) -> None:
    """Say so if an environmental series' lowest or highest value is a usual code for "missing"."""
    if ends := set(values.agg(["min", "max"])) & _MISSING_CODES:
        notes.note(
            f"{min(ends):g} is used as a real value of {name}. If it means that nothing was "
            "recorded, list it under inputs.environment.missing."
        )
