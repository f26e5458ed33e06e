"""Whether the logbook and the stock's region belong together."""

import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.engine.wording import listed, quoted, roughly
from prawnstock.inputs.ingest.area import Area


def check_placement(
    logbook: pd.DataFrame, area: Area, source: str, cell_degrees: float, notes: Notes
) -> list[str]:
    """The reasons to stop. The region must exist and be fished, and its grid should have no holes.

    `source` is the file that names the regions.
    """
    if not (area.has_map or area.is_named):
        notes.note("The study has no regions, so the whole logbook is taken as the stock's.")
        return []
    mapped = set(area.polygons) or set(() if area.grid is None else area.grid["region"].dropna())
    names = sorted(mapped | set(logbook["region"].dropna().unique()))
    if area.region not in names:
        return [
            f"{source}: there is no region {quoted(area.region)}; it has "
            f"{listed(map(quoted, names[:20])) or 'none'}. Correct the setting region."
        ]
    if not logbook["in_region"].any():
        return [
            f"{source}: no day of the logbook lies in the region {quoted(area.region)}. Check "
            "the positions in both files."
        ]
    if not area.polygons and area.grid is not None:
        _note_holes(
            logbook[logbook["cell"].isna() & logbook["region"].isna()], area, cell_degrees, notes
        )
    return []


def _note_holes(unplaced: pd.DataFrame, area: Area, cell_degrees: float, notes: Notes) -> None:
    if unplaced.empty or area.grid is None:
        return
    cells, reach = area.grid[area.grid["region"] == area.region], cell_degrees / 2
    north, east = (
        unplaced[axis].between(cells[axis].min() - reach, cells[axis].max() + reach)
        for axis in ("latitude", "longitude")
    )
    message = (
        f"The grid has no cell for {roughly(len(unplaced), 'boat day')}, so the catch counts as "
        "outside the region."
    )
    if (north & east).any():
        notes.caution(f"{message} Some lie within the region's extent.")
    else:
        notes.note(message)
