"""Settings of reconciliation."""

from pydantic import Field

from prawnstock.engine.settings.base import Positive, Section


class ReconcileSettings(Section):
    """Checks of the logbook against `inputs.landings` and `inputs.positions`."""

    tolerance: Positive = 0.1
    """A vessel's year differs if its logged catch is further than this share from its landings."""
    scale_to_landings: bool = False
    """Whether each vessel's daily catches are scaled to sum to its landings for the year."""
    max_scaling: float = Field(default=2.0, gt=1)
    """A catch is left as logged if it would be multiplied or divided by more than this."""
    max_distance_km: Positive = 20.0
    """A logged position differs if none of that day's monitored positions is this near."""
