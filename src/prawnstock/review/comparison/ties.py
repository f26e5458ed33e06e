"""How the comparison must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.faults import Fault, Found, all_at_once

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    if fishery.comparison and not inputs.published:
        yield Fault('"comparison" needs inputs.published', "inputs.published")
    if fishery.comparison and not (fishery.advises or fishery.delay_difference):
        yield Fault(
            '"comparison" needs the section "advice", or another that gives results', "advice"
        )
