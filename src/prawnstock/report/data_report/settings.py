"""Settings of the data report."""

from pydantic import Field

from prawnstock.engine.settings.base import Section


class DataReportSettings(Section):
    """What the data are, before any model. One year of data is enough."""

    map_degrees: float | None = Field(default=None, ge=0.01, le=30)
    """The side of the map's cells. By default it suits the extent and amount of the fishing."""
    map_min_vessels: int = Field(default=3, ge=1, le=1000)
    """A cell of the map with fewer vessels is withheld, as is one that `confidentiality` withholds.
    Below 3, the map tells where single boats fish."""
    outlines: bool = True
    """Whether the map has the outline of each region, from the polygons or the grid."""
    why_no_advice: str = ""
    """The study's own reason for giving no advice, for page one."""
