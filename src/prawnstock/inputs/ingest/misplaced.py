"""Notice positions that were typed without their sign, in each other's column, or in minutes."""

import numpy as np
import pandas as pd

from prawnstock.engine.settings.files import InputFile
from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import counted, quoted, roughly
from prawnstock.errors import InputError
from prawnstock.inputs.fields import Spec
from prawnstock.inputs.ingest.area import Area
from prawnstock.inputs.ingest.blocks import by_blocks
from prawnstock.inputs.ingest.positions import looks_like_minutes, on_the_globe, wrapped
from prawnstock.inputs.ingest.problems import Problems
from prawnstock.inputs.ingest.reader import Records

# A fleet may well fish both a place and its mirror image, if they are no further apart than this.
REACH_DEGREES = 12
# Another ground of the fleet lies within this of the map. Two vessels show it, within a square.
GROUND_DEGREES, SQUARE_DEGREES = 20, 2
# A longitude over 180 is as meant if it is this near the file's others, or this share are like it.
AMONG_DEGREES, LEAST_EASTWARD = 30, 0.1
_SIGNS = (
    "Give it its sign, or set {} for the file; if the grid lacks the sign, set it there. If it is "
    "right, set trust_signs: true."
)
_Fault = tuple[np.ndarray, str, str, str]


def screen_positions(
    records: Records, area: Area, problems: Problems, notes: Notes, spec: Spec | None = None
) -> None:
    """Set aside rows that are misplaced. If most of the file is, raise InputError instead.

    A position counts as mistyped only if it is far from the map and its correction is on it.
    Longitudes are left as the study keeps them.
    """
    rows, path, name = records.rows, records.file.path, spec.name if spec else ""
    latitude, written = rows["latitude"].to_numpy(), rows["longitude"].to_numpy()
    screened = area.is_mapped or name in ("grid", "logbook")
    if not screened and (np.abs(latitude) > 90).any():
        return  # such as kilometres, which a model may use as they are
    if screened and records.file.position_format == "auto" and not records.file.cell_codes:
        _refuse_minutes(records)
    longitude = wrapped(written, False)
    if longitude is not written:
        longitude = np.where(_meant_eastward(written), longitude, written)
    possible = np.abs(longitude) <= 180
    kept = longitude if possible.all() else np.where(possible, longitude, np.nan)
    if (kept := area.framed(kept, name == "grid")) is not written:
        rows["longitude"] = kept = np.where(possible, kept, written)
    if not screened:
        return
    read = np.isfinite(latitude) & np.isfinite(longitude)
    far = np.flatnonzero(read & ~(area.near(latitude, kept) & possible))
    lat, lon = latitude[far], longitude[far]
    company = area.near(lat, kept[far], GROUND_DEGREES)
    company[company] = _in_company(rows.iloc[far[company]])
    # Most of a file may be on another ground, but not all of it.
    faults, doubtful = _faults(lat, lon, area, records.file, company & (far.size < read.sum()))
    # Without a map, or beside a region of its own, a row is of use without its position.
    placed = name != "logbook" or (area.has_map and "region" not in rows)
    unexplained = np.ones(far.size, bool)
    for matches, column, reason, remedy in faults:
        at = far[matches & unexplained]
        unexplained &= ~matches
        lines = rows["line"].to_numpy()[at]
        values = [f"{v:.10g}" for v in (latitude if column == "latitude" else written)[at]]
        if at.size > max(1, read.sum() / 2):
            raise InputError(
                f"{path}, line {lines[0]}, column {quoted(records.headers[column])}: "
                f"{quoted(values[0])} {reason}, as in {counted(at.size, 'row')} of "
                f"{read.sum():,}. {remedy}"
            )
        lost = "row" if placed else "value"
        problems.add(path, lines, records.headers[column], values, reason, remedy, lost)
        if at.size and placed:
            rows.loc[at, "faulty"] = True
        elif at.size:
            rows.loc[at, ["latitude", "longitude"]] = np.nan
    if area.is_mapped and placed and name != "grid":  # a grid may reach beyond the polygons
        _note_far_rows(records, far, unexplained & ~company, unexplained & doubtful, notes)


def _meant_eastward(written: np.ndarray) -> np.ndarray:
    """Whether each longitude may be one of 0 to 360, and not a slip of the pen."""
    known = written[np.isfinite(written)]
    if known.min() >= 0 and (known > 180).mean() >= LEAST_EASTWARD:
        return np.ones(written.size, bool)
    middle = np.quantile(known, 0.5, method="nearest")
    return np.abs((written - middle + 180) % 360 - 180) <= AMONG_DEGREES


def _in_company(rows: pd.DataFrame) -> np.ndarray:
    """Whether another vessel has fished near each position."""
    if "vessel" not in rows:
        return np.zeros(len(rows), bool)
    squares = [rows[axis] // SQUARE_DEGREES for axis in ("latitude", "longitude")]
    return (rows["vessel"].groupby(squares).transform("nunique") > 1).to_numpy()


def _faults(
    lat: np.ndarray, lon: np.ndarray, area: Area, file: InputFile, company: np.ndarray
) -> tuple[list[_Fault], np.ndarray]:
    """What may be wrong with positions off the map; and which are kept, but may lack a sign."""
    possible_lat, possible_lon = on_the_globe(lat, lon)
    swapped = (
        area.near(lon, lat)
        | area.near(-lon, lat)
        | (~possible_lat & (np.abs(lon) <= 90) & (np.abs(lat) <= 180))
    )
    checked = possible_lon & (not file.trust_signs and not file.cell_codes)
    north = area.near(-lat, lon) & checked
    east = (area.near(lat, -lon) | area.near(-lat, -lon)) & checked
    across = 2 * np.minimum(np.abs(lon), 180 - np.abs(lon)) * np.cos(np.radians(lat))
    north_too = north & company & (2 * np.abs(lat) <= REACH_DEGREES)
    east_too = east & company & (across <= REACH_DEGREES)
    hemisphere = "is in the other hemisphere from the fishery"
    faults = [
        (
            (lat == lon) & (area.is_mapped | (lat == 0)),
            "latitude",
            "equals the longitude, so it looks like a code for no position",
            "Give the position.",
        ),
        (
            swapped,
            "latitude",
            "looks like a longitude: the two columns are swapped",
            "Swap them, or map each to the other under columns.",
        ),
        (north & ~north_too, "latitude", hemisphere, _SIGNS.format("unsigned_latitude: south")),
        (east & ~east_too, "longitude", hemisphere, _SIGNS.format("unsigned_longitude: west")),
        (~possible_lat, "latitude", "is out of range (-90 to 90)", "Correct it."),
        (~possible_lon, "longitude", "is out of range (-180 to 180)", "Correct it."),
    ]
    # A sign is easily dropped, but seldom added.
    return faults, (north_too & (lat > 0)) | (east_too & (lon > 0))


def _note_far_rows(
    records: Records, far: np.ndarray, alone: np.ndarray, doubtful: np.ndarray, notes: Notes
) -> None:
    def some(chosen: np.ndarray) -> str:
        first = records.rows["line"].iloc[far[chosen][0]]
        return f"{roughly(chosen.sum(), 'row')} of {records.file.path} (the first on line {first})"

    if alone.any():
        notes.caution(
            f"Far from the grid and the regions, and so not counted as the stock's: {some(alone)}."
        )
    if doubtful.any():
        notes.caution(
            f"With a minus sign, {some(doubtful)} would lie in or near the region. They are not "
            "counted as the stock's. Give them their sign or, if they are right, set trust_signs: "
            "true."
        )


def _refuse_minutes(records: Records) -> None:
    """Tried on the whole file and on each year, since conventions change over the decades."""
    rows = records.rows
    latitude, longitude = rows["latitude"].to_numpy(), rows["longitude"].to_numpy()
    high = by_blocks(lambda lat: np.abs(lat - np.trunc(lat)) > 0.6 - 1e-9, latitude)
    suspects = [("", np.ones(len(rows), bool))] if high.mean() <= 0.01 else []
    if "date" in rows:
        year = by_blocks(_rough_year, rows["date"].to_numpy())
        counts = np.bincount(year)
        highs = np.bincount(year[high], minlength=counts.size)
        for suspect in np.flatnonzero((counts > 0) & (highs <= 0.01 * counts)):
            chosen = (year == suspect) & rows["date"].notna().to_numpy()
            if chosen.any():
                suspects.append((f" of {rows['date'][chosen].median().year}", chosen))
    for which, chosen in suspects:
        if looks_like_minutes(latitude[chosen], longitude[chosen]):
            raise InputError(
                f"{records.file.path}, line {rows['line'][chosen].iloc[0]}, column "
                f"{quoted(records.headers['latitude'])}: the positions{which} never end in .60 to "
                ".99, so they look like degrees and minutes written as decimals. Set "
                "position_format to degrees_dot_minutes, or to decimal if they are right. Years "
                "that differ in this need a file of their own."
            )


def _rough_year(dates: np.ndarray) -> np.ndarray:
    """Years of 365.25 days from 1900, which are near enough and quicker than calendar years."""
    days = (dates - np.datetime64("1900-01-01")).astype("timedelta64[D]").astype(np.int64)
    return days.clip(0) * 4 // 1461
