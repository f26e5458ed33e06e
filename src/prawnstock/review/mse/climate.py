"""The climate's effects in the operating models (Blamey et al. 2020, eqs A6 and A18)."""

import numpy as np
import pandas as pd

from prawnstock.review.mse.inputs import PHASES


def from_phases(phases: pd.DataFrame) -> pd.DataFrame:
    """`ingest/climate_phases` in the form of `wet_seasons`, with no SOI and no millimetres."""
    table = phases.set_index("year").sort_index()
    return table.assign(
        soi=np.nan,
        rainfall_mm=np.nan,
        median_mm=np.nan,
        phase=table["phase"].map(PHASES).astype(float),
        # It may be left out only where it has no effect.
        rain_over_median=table["rain_over_median"].fillna(1.0),
    )


def _rain_over_median(climate: pd.DataFrame) -> pd.Series:
    return climate.get("rain_over_median", climate["rainfall_mm"] / climate["median_mm"])


def is_recorded(climate: pd.DataFrame) -> pd.Series:
    """By year, whether both its phase and its rain are known."""
    return climate["phase"].notna() & _rain_over_median(climate).notna()


def climate_terms(kind: str, climate: pd.DataFrame, dry_only: bool = False) -> np.ndarray:
    """By year, what the climate's parameter multiplies in log recruitment and in log q."""
    phase, rain = climate["phase"].fillna(0).to_numpy(), _rain_over_median(climate).to_numpy()
    rain_acts = (phase < 0) & (rain < (1 if dry_only else np.inf))
    recruitment = {
        "soi_on_recruitment": phase,
        "soi_and_rain_on_recruitment": np.where(rain_acts, rain - 2, 0.0),
    }
    return np.array(
        [recruitment.get(kind, 0 * phase), (kind == "soi_on_catchability") * (phase < 0)], float
    )
