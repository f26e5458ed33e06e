"""How the data rules must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.faults import Fault, Found, all_at_once, needs

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    if inputs.logbook or inputs.boat_days:
        for stage in ("split", "power"):
            if getattr(fishery, stage):
                yield from needs(f'"{stage}"', fishery, "sufficiency")
    elif fishery.sufficiency:
        yield Fault('"sufficiency" needs inputs.logbook or inputs.boat_days', "inputs.boat_days")
    elif fishery.split and not fishery.split_review:
        yield Fault(
            'without a logbook to split, "split" needs the section "split_review"', "split_review"
        )
