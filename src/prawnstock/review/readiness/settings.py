"""What only a study's author knows of its data."""

from pydantic import Field

from prawnstock.engine.settings.base import Section


class ReadinessSettings(Section):
    """What the files do not say about themselves. It changes no figure."""

    whole_catch: bool
    """Whether the files hold all of the stock's catch. If not, page one says so, unless
    `inputs.coverage` raises them to the whole."""
    effort_unit: str = Field(default="days", pattern=r"^\w")
    """The unit of `inputs.boat_days` or of a fleet's effort. Page one names any other than days."""
