"""How the data rules must agree with the rest of the study."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    if inputs.logbook or inputs.boat_days:
        for stage in ("split", "power"):
            if getattr(fishery, stage) and not fishery.sufficiency:
                raise ValueError(f'"{stage}" needs the section "sufficiency"')
    elif fishery.sufficiency:
        raise ValueError('"sufficiency" needs inputs.logbook or inputs.boat_days')
    elif fishery.split and not fishery.split_review:
        raise ValueError('without a logbook to split, "split" needs the section "split_review"')
