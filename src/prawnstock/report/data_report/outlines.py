"""The outlines of the regions, for the map."""

import json
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from shapely.geometry import shape

from prawnstock.engine.settings.files import RegionFile
from prawnstock.report.data_report.effort_map import around

# Corners are put on a lattice this fine, in degrees, so that neighbouring cells join.
_PRECISION = 1e-4


def polygons_in(file: RegionFile, study: Path) -> list[tuple[object, shapely.Geometry]]:
    """Each feature's region and shape. Ingestion has checked the file."""
    document = json.loads((study / file.path).read_bytes())
    found = []
    for feature in document.get("features", [document]):
        properties = {k.lower(): v for k, v in (feature.get("properties") or {}).items()}
        name = properties.get(file.name_property.lower())
        found.append((name, shape(feature.get("geometry", feature))))
    return found


def cells_in(grid: pd.DataFrame, size: float) -> list[tuple[object, shapely.Geometry]]:
    """The same for the cells of `ingest/grid` that are in any region."""
    cells = grid.dropna(subset="region")
    east, north, half = cells["longitude"], cells["latitude"], size / 2
    boxes = shapely.box(east - half, north - half, east + half, north + half)
    return list(zip(cells["region"], boxes, strict=True))


def outlines_of(
    shapes: Iterable[tuple[object, shapely.Geometry]], region: str | None, middle: float
) -> pd.DataFrame | None:
    """`data_report/outlines`. A shape with no name is the stock's region."""
    parts: dict[str, list[shapely.Geometry]] = {}
    for name, geometry in shapes:
        parts.setdefault(_label(region if name is None else name), []).append(geometry)
    rings: list[pd.DataFrame] = []
    for name, own in sorted(parts.items()):
        moved = shapely.transform(own, lambda xy: np.c_[around(middle, xy[:, 0]), xy[:, 1]])
        whole = shapely.union_all(shapely.buffer(moved, 0), grid_size=_PRECISION)
        for ring in shapely.get_rings(shapely.get_parts(whole.simplify(_PRECISION))):
            corners = pd.DataFrame(shapely.get_coordinates(ring), columns=["longitude", "latitude"])
            rings.append(corners.assign(ring=len(rings), of_stock=name == _label(region)))
    return pd.concat(rings) if rings else None


def _label(name: object) -> str:
    return " ".join(str(name).split()).upper()
