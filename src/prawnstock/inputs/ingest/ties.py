"""How the inputs must agree with the rest of the study."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    if inputs.logbook and fishery.region is None:
        raise ValueError('a logbook needs "region", the name of the stock\'s region')
    totals = inputs.boat_days or inputs.fleets or inputs.stock
    countable = inputs.logbook or ((inputs.records or inputs.banana_logbook) and not totals)
    if fishery.confidentiality.min_vessels > 1 and not countable:
        raise ValueError("confidentiality.min_vessels needs inputs.logbook, to count vessels")
    if fishery.calendar.periods_per_year == 52 and not inputs.fleets:
        raise ValueError("calendar.periods_per_year: weeks need inputs.fleets")
