"""How the inputs must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.faults import Fault, Found, all_at_once

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    if inputs.logbook and (inputs.grid or inputs.regions) and fishery.region is None:
        yield Fault('a logbook needs "region", the name of the stock\'s region', "region")
    totals = inputs.boat_days or inputs.fleets or inputs.stock
    countable = inputs.logbook or ((inputs.records or inputs.banana_logbook) and not totals)
    if fishery.confidentiality.min_vessels > 1 and not countable:
        yield "confidentiality.min_vessels needs inputs.logbook, to count vessels"
    if fishery.calendar.periods_per_year == 52 and not inputs.fleets:
        yield "calendar.periods_per_year: weeks need inputs.fleets"
