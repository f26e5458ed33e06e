"""The study's map: grid cells and regions."""

import json
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import shapely
from shapely.affinity import translate
from shapely.geometry import shape

from prawnstock.engine.settings.files import RegionFile
from prawnstock.engine.wording import quoted
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.blocks import by_blocks
from prawnstock.inputs.ingest.column import tidy
from prawnstock.inputs.ingest.positions import straddles_180, wrapped
from prawnstock.numerics.cells import cell_number

# A position this many degrees beyond the map still counts as near it.
NEAR_DEGREES = 1.0


@dataclass(frozen=True)
class Lattice:
    """Square cells, numbered in rows from the south-west. Each has its south and west edges."""

    size: float
    south: float
    west: float
    rows: int
    columns: int

    @classmethod
    def around(cls, latitude: np.ndarray, longitude: np.ndarray, size: float) -> "Lattice":
        """The lattice on which most of these centres lie."""
        edges, counts = [], []
        for centres in (latitude, longitude):
            offset = pd.Series(np.round(centres / size, 2) % 1).round(2).mode()[0]
            steps = np.round(centres / size - offset)
            edges.append((steps.min() + offset - 0.5) * size)
            counts.append(int(np.ptp(steps)) + 1)
        return cls(size, edges[0], edges[1], counts[0], counts[1])

    def _steps(self, latitude: np.ndarray, longitude: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return (latitude - self.south) / self.size, (longitude - self.west) / self.size

    def is_centre(self, latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
        north, east = self._steps(latitude, longitude)
        return (np.abs(north % 1 - 0.5) < 0.02) & (np.abs(east % 1 - 0.5) < 0.02)

    def cell(self, latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
        """Each position's cell, or -1 beyond the lattice."""
        row, column = map(cell_number, self._steps(latitude, longitude))
        inside = (row >= 0) & (row < self.rows) & (column >= 0) & (column < self.columns)
        return np.where(inside, row * self.columns + column, -1).astype(np.int64)


@dataclass
class Area:
    """Places positions in the grid's cells, and in regions by the polygons or else the grid."""

    region: str
    lattice: Lattice | None = None
    grid: pd.DataFrame | None = None
    polygons: dict[str, shapely.Geometry] = field(default_factory=dict)
    has_map: bool = True
    """Whether the study names a grid or polygons, even if they could not be read."""
    is_named: bool = True
    """Whether it names its region. With neither, the whole logbook is the stock's."""
    across_180: bool | None = None
    """Whether longitudes are kept from 0 to 360, so that they have no step within the fishery."""
    wants_codes: bool = False
    codes: dict[str, dict[str, float]] = field(
        default_factory=lambda: {"latitude": {}, "longitude": {}}
    )
    """The centres of the grid's coded cells, if an input wants them."""

    @property
    def is_mapped(self) -> bool:
        return bool(self.polygons) or self.grid is not None

    def framed(self, longitude: np.ndarray, of_map: bool = False) -> np.ndarray:
        """Longitudes as the study keeps them. Its map, or else its first file, decides how."""
        if of_map or (self.across_180 is None and not self.is_mapped):
            edges = [x for polygon in self.polygons.values() for x in polygon.bounds[::2]]
            self.across_180 = straddles_180(np.append(longitude, edges))
            self.polygons = {n: _framed(own, self.across_180) for n, own in self.polygons.items()}
            shapely.prepare(list(self.polygons.values()))
        return wrapped(longitude, bool(self.across_180))

    def bounds(self) -> tuple[float, float, float, float] | None:
        """West, south, east and north."""
        corners = [polygon.bounds for polygon in self.polygons.values()]
        if self.grid is not None:
            x, y = self.grid["longitude"].to_numpy(), self.grid["latitude"].to_numpy()
            corners.append((x.min(), y.min(), x.max(), y.max()))
        return (*np.min(corners, axis=0)[:2], *np.max(corners, axis=0)[2:]) if corners else None

    def near(
        self, latitude: np.ndarray, longitude: np.ndarray, degrees: float = NEAR_DEGREES
    ) -> np.ndarray:
        """Whether each position is on the map or close to it."""
        if (bounds := self.bounds()) is None:
            return np.zeros(len(latitude), bool)
        west, south, east, north = np.array(bounds) + degrees * np.array([-1, -1, 1, 1])
        along = (longitude >= west) & (longitude <= east)
        if west < -180 or east > 180:
            along |= (longitude - west) % 360 <= east - west
        return along & (latitude >= south) & (latitude <= north)

    def place(
        self, latitude: np.ndarray, longitude: np.ndarray, given: pd.Series | None = None
    ) -> dict[str, object]:
        """The columns `cell`, `region` and `in_region`. A `given` region comes before the map's."""
        nowhere = np.full(len(latitude), -1, np.int8)
        number, unplaced = nowhere, nowhere < 0
        regions = pd.Categorical.from_codes(nowhere, pd.Index([], dtype="str"))
        if self.grid is not None and self.lattice is not None:
            number = by_blocks(self.lattice.cell, latitude, longitude)
            row = pd.Index(self.grid["cell"]).get_indexer(number)
            regions, unplaced = (
                pd.Categorical(self.grid["region"]).take(row, allow_fill=True),
                row < 0,
            )
        cell = pd.arrays.IntegerArray(number.astype(np.int64, copy=False), unplaced)
        if self.polygons:
            # The stock's region is tried last, so that it wins where polygons touch or overlap.
            names = sorted(self.polygons, key=lambda name: name == self.region)
            codes = np.full(len(latitude), -1)
            for code, name in enumerate(names):
                codes[shapely.intersects_xy(self.polygons[name], longitude, latitude)] = code
            regions = pd.Categorical.from_codes(codes, pd.Index(names, dtype="str"))
        if given is not None:
            own = given.astype("str").fillna(pd.Series(regions, given.index).astype("str"))
            regions = pd.Categorical(own)
        inside = np.asarray(regions == self.region) | (not self.has_map and not self.is_named)
        return {"cell": cell, "region": regions, "in_region": inside}


def region_label(name: object) -> str:
    """Region names match whatever their case, as the reader's labels do."""
    return tidy(str(name)).upper()


def read_polygons(data: bytes, file: RegionFile, region: str) -> dict[str, shapely.Geometry]:
    """Each region of a GeoJSON file as one geometry."""
    try:
        document = json.loads(data)
    except UnicodeDecodeError:
        raise InputError(f"{file.path}: GeoJSON must be UTF-8 text. Export it again.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{file.path}: this is not GeoJSON, or it is truncated: {error}."
        ) from None
    features = document.get("features", [document]) if isinstance(document, dict) else None
    if not features or not isinstance(features, list):
        raise InputError(f"{file.path}: it has no GeoJSON features. Export the polygons again.")
    parts: dict[str | None, list[shapely.Geometry]] = {}
    for number, feature in enumerate(features, 1):
        place = f"{file.path}, feature {number}"
        try:
            geometry = _unbroken(shape(feature.get("geometry", feature)))
            properties = {k.lower(): v for k, v in (feature.get("properties") or {}).items()}
        except (
            AttributeError,
            LookupError,
            TypeError,
            ValueError,
            shapely.errors.ShapelyError,
        ) as error:
            raise InputError(f"{place}: it has no readable geometry. Mend it in a GIS.") from error
        if "Polygon" not in geometry.geom_type or geometry.is_empty or not geometry.is_valid:
            why = (
                shapely.is_valid_reason(geometry)
                if not geometry.is_valid
                else f"it is an empty or plain {geometry.geom_type}"
            )
            raise InputError(f"{place}: this is not a valid polygon: {why}. Mend it in a GIS.")
        west, south, east, north = geometry.bounds
        if max(-west, east) > 540 or max(-south, north) > 90:
            raise InputError(
                f"{place}: its coordinates are not degrees of longitude, then latitude. Export it "
                "in WGS 84 (EPSG:4326)."
            )
        name = properties.get(file.name_property.lower())
        parts.setdefault(None if name is None else region_label(name), []).append(geometry)
    if None in parts and len(features) > 1:
        raise InputError(
            f"{file.path}: a feature has no property {quoted(file.name_property)} to name its "
            "region. Set inputs.regions.name_property."
        )
    edges = [
        x for own in parts.values() for part in shapely.get_parts(own) for x in part.bounds[::2]
    ]
    across = straddles_180(np.array(edges))
    polygons = {
        name or region: shapely.union_all([_framed(own, across) for own in shapes])
        for name, shapes in parts.items()
    }
    shapely.prepare(list(polygons.values()))
    return polygons


def _unbroken(geometry: shapely.Geometry) -> shapely.Geometry:
    """An edge from 179°E to 179°W goes the short way round. One from 180°W to 180°E is as drawn."""
    if geometry.geom_type == "MultiPolygon":
        parts = [_unbroken(part) for part in geometry.geoms]
        changed = any(new != old for new, old in zip(parts, geometry.geoms, strict=True))
        return shapely.union_all(parts) if changed else geometry
    if geometry.geom_type != "Polygon" or geometry.is_empty:
        return geometry
    x = shapely.get_coordinates(geometry.exterior)[:, 0]
    steps, round_trip = np.abs(np.diff(x)), np.unwrap(x, period=360)
    if (
        np.abs(x).max() > 360
        or not ((steps > 180) & (steps < 360)).any()
        or abs(round_trip[0] - round_trip[-1]) > 1
    ):
        return geometry
    west = round_trip.min()
    return shapely.transform(
        geometry, lambda xy: xy - np.outer(360 * np.floor((xy[:, 0] - west + 1e-9) / 360), [1, 0])
    )


def _framed(geometry: shapely.Geometry, across_180: bool) -> shapely.Geometry:
    """Within 0 to 360, or within -180 to 180."""
    start = 0 if across_180 else -180
    if geometry.bounds[0] >= start and geometry.bounds[2] <= start + 360:
        return geometry
    frame = shapely.box(start, -90, start + 360, 90)
    turns = [translate(geometry, 360 * turn).intersection(frame) for turn in (-1, 0, 1)]
    return shapely.union_all([part for part in shapely.get_parts(turns) if part.area])
