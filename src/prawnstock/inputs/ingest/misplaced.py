"""Notice positions that were typed without their sign, in each other's column, or in minutes."""

import numpy as np

from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import counted, quoted, roughly
from prawnstock.errors import InputError
from prawnstock.inputs.ingest.area import Area
from prawnstock.inputs.ingest.blocks import by_blocks
from prawnstock.inputs.ingest.positions import looks_like_minutes, on_the_globe
from prawnstock.inputs.ingest.problems import Problems
from prawnstock.inputs.ingest.reader import Records


def screen_positions(records: Records, area: Area, problems: Problems, notes: Notes) -> None:
    """Set aside rows that are misplaced. If most of the file is, raise InputError instead.

    A position counts as mistyped only if it is far from the map and its correction is on it.
    """
    rows, path = records.rows, records.file.path
    latitude, longitude = rows["latitude"].to_numpy(), rows["longitude"].to_numpy()
    read = np.isfinite(latitude) & np.isfinite(longitude)
    far = np.flatnonzero(read & ~area.near(latitude, longitude))
    lat, lon = latitude[far], longitude[far]
    possible_lat, possible_lon = on_the_globe(lat, lon)
    swapped = (
        area.near(lon, lat)
        | area.near(-lon, lat)
        | (~possible_lat & (np.abs(lon) <= 90) & (np.abs(lat) <= 180))
    )
    signs = "Give it its sign, or set {} for the file; if the grid lacks the sign, set it there."
    faults = [
        (
            (lat == lon) & area.is_mapped,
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
        (
            area.near(-lat, lon),
            "latitude",
            "is in the other hemisphere from the fishery",
            signs.format("unsigned_latitude: south"),
        ),
        (
            area.near(lat, -lon) | area.near(-lat, -lon),
            "longitude",
            "is in the other hemisphere from the fishery",
            signs.format("unsigned_longitude: west"),
        ),
        (~possible_lat, "latitude", "is out of range (-90 to 90)", "Correct it."),
        (~possible_lon, "longitude", "is out of range (-180 to 180)", "Correct it."),
    ]
    unexplained = np.ones(far.size, bool)
    for matches, column, reason, remedy in faults:
        at = far[matches & unexplained]
        unexplained &= ~matches
        lines, values = (
            rows["line"].to_numpy()[at],
            [f"{v:.10g}" for v in rows[column].to_numpy()[at]],
        )
        if at.size > max(1, read.sum() / 2):
            raise InputError(
                f"{path}, line {lines[0]}, column {quoted(records.headers[column])}: "
                f"{quoted(values[0])} {reason}, as in {counted(at.size, 'row')} of "
                f"{read.sum():,}. {remedy}"
            )
        problems.add(path, lines, records.headers[column], values, reason, remedy)
        rows.loc[at, "faulty"] = True
    if area.is_mapped and unexplained.any():
        notes.caution(
            f"Far from the grid and the regions, and so not counted as the stock's: "
            f"{roughly(unexplained.sum(), 'row')} of {path} (the first on line "
            f"{rows['line'].iloc[far[unexplained][0]]})."
        )
    if records.file.position_format == "auto":
        _refuse_minutes(records)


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
