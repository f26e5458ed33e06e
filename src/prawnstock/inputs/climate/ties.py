"""How the climate series must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.faults import Found, all_at_once, together

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    if fishery.indicators or fishery.mse:
        both = {"inputs.soi": inputs.soi, "inputs.rainfall": inputs.rainfall}
        yield from together("inputs.soi and inputs.rainfall go together", both)
