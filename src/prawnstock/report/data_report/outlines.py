"""The outlines of the regions, for the map."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from prawnstock.engine.settings.files import RegionFile
from prawnstock.inputs.ingest import read_polygons, region_label
from prawnstock.report.data_report.effort_map import around

# Corners are put on a lattice this fine, in degrees, so that neighbouring cells join.
_PRECISION = 1e-4


def polygons_in(
    file: RegionFile, study: Path, region: str | None
) -> list[tuple[object, shapely.Geometry]]:
    """Each region and its shape, as ingestion read them."""
    return list(read_polygons((study / file.path).read_bytes(), file, region_label(region)).items())


def cells_in(grid: pd.DataFrame, size: float) -> list[tuple[object, shapely.Geometry]]:
    """The same for the cells of `ingest/grid` that are in any region."""
    cells = grid.dropna(subset="region")
    east, north, half = cells["longitude"], cells["latitude"], size / 2
    boxes = shapely.box(east - half, north - half, east + half, north + half)
    return list(zip(cells["region"], boxes, strict=True))


def outlines_of(
    shapes: Iterable[tuple[object, shapely.Geometry]], region: str | None, middle: float
) -> pd.DataFrame | None:
    """`data_report/outlines`."""
    parts: dict[str, list[shapely.Geometry]] = {}
    for name, geometry in shapes:
        parts.setdefault(region_label(name), []).append(geometry)
    rings: list[pd.DataFrame] = []
    for name, own in sorted(parts.items()):
        moved = shapely.transform(own, lambda xy: np.c_[around(middle, xy[:, 0]), xy[:, 1]])
        whole = shapely.union_all(shapely.buffer(moved, 0), grid_size=_PRECISION)
        for ring in shapely.get_rings(shapely.get_parts(whole.simplify(_PRECISION))):
            corners = pd.DataFrame(shapely.get_coordinates(ring), columns=["longitude", "latitude"])
            rings.append(corners.assign(ring=len(rings), of_stock=name == region_label(region)))
    return pd.concat(rings) if rings else None
