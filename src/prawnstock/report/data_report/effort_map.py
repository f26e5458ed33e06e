"""The cells of the map of effort.

A cell is shown only by the class of its share, so that no sum or difference of cells gives another.
A withheld cell is not told apart from one that nobody fished.
"""

import numpy as np
import pandas as pd

from prawnstock.engine.settings.common import ConfidentialitySettings
from prawnstock.engine.tables import Tables
from prawnstock.inputs.effort import DECIMALS, days_of, is_pooled
from prawnstock.numerics.cells import cell_centre
from prawnstock.report.data_report.fishing import rounded_up, share_step
from prawnstock.report.data_report.settings import DataReportSettings

CLASSES = np.array([0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1])
_SIZES = (0.02, 0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 10.0)
_MOST_ACROSS = 50
# The cells are made larger until this share of the effort is in those that can be shown.
_ENOUGH_SHOWN = 0.8
_AXES = ["latitude", "longitude"]


def middle_longitude(longitudes: pd.Series) -> float:
    """Their mean direction, to a whole degree."""
    return float(np.angle(np.exp(1j * np.radians(longitudes.to_numpy())).sum(), deg=True).round())


def around(middle: float, longitudes: np.ndarray | pd.Series) -> np.ndarray | pd.Series:
    """The same longitudes, with no jump on this side of the globe."""
    return longitudes + 360 * np.round((middle - longitudes) / 360)


def positioned(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows that the map is made from, in or out of the region."""
    known = ~rows["hidden"] & rows[_AXES].notna().all(axis=1)
    return rows.loc[known, [*_AXES, "vessel", "effort"]].assign(days=days_of(rows))


def map_effort(
    rows: pd.DataFrame,
    middle: float,
    settings: DataReportSettings,
    secrecy: ConfidentialitySettings,
) -> Tables:
    """`data_report/cells` and `data_report/map`, from the `positioned` rows."""
    least = max(settings.map_min_vessels, secrecy.min_vessels)
    secrecy = secrecy.model_copy(update={"min_vessels": least})
    # The days of a pooled code may all be one boat's.
    vessels = np.where(is_pooled(rows["vessel"]), -1, pd.factorize(rows["vessel"])[0])
    rows = rows.assign(longitude=around(middle, rows["longitude"]), vessel=vessels)
    tried = {}
    for size in [settings.map_degrees] if settings.map_degrees else _sizes_for(rows[_AXES]):
        tried[size] = _shown_shares(rows, size, secrecy)
        if tried[size].sum() >= _ENOUGH_SHOWN:
            break
    size = max(tried, key=lambda size: round(tried[size].sum(), DECIMALS))
    shares = tried[size]
    classes = np.searchsorted(CLASSES[1:-1], shares.round(DECIMALS), side="right")
    cells = shares.index.to_frame(index=False)
    step = max(share_step(rows["days"].sum(), secrecy), 0.05)
    about = {
        "degrees": size,
        "min_vessels": least,
        "withheld_at_most": max(rounded_up(1 - shares.sum(), step), step),
    }
    return {
        "cells": cells.assign(share_from=CLASSES[classes], share_to=CLASSES[classes + 1]),
        "map": pd.DataFrame([about]),
    }


def _sizes_for(positions: pd.DataFrame) -> list[float]:
    """From the finest that the extent and the precision of the positions allow."""
    extent = (positions.quantile(0.99) - positions.quantile(0.01)).max()
    gaps = [np.diff(np.unique(positions[axis])) for axis in _AXES]
    spacing = max((np.median(gap) for gap in gaps if gap.size), default=0)
    finest = min(max(extent / _MOST_ACROSS, spacing - 1e-6), _SIZES[-1])
    sizes = [size for size in _SIZES if size >= finest]
    return [size for size in sizes if size <= extent] or sizes[:1]


def _shown_shares(rows: pd.DataFrame, size: float, secrecy: ConfidentialitySettings) -> pd.Series:
    """Each cell's share of the effort, by its centre, unless it is small."""
    by_vessel = rows.assign(**cell_centre(rows[_AXES], size)).groupby([*_AXES, "vessel"])
    cells = by_vessel[["days", "effort"]].sum().groupby(_AXES)
    days = cells["days"].sum()
    if secrecy.min_vessels > 1:  # or a passing visit by others would expose one boat's ground
        days = days - cells["days"].max()
    shares = cells["effort"].sum() / rows["effort"].sum()
    return shares[~secrecy.withholds(days.round(DECIMALS), cells.size()) & (shares > 0)]
