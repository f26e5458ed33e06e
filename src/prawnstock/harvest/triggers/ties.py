"""How the triggers must agree with the rest of the study."""

from functools import partial
from typing import TYPE_CHECKING

from prawnstock.stocks.choice import advising

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    if fishery.triggers and not advising(partial(getattr, fishery)):
        raise ValueError('"triggers" needs a stock model, such as the section "delay_difference"')
    if fishery.triggers and not (inputs.logbook or inputs.boat_days or inputs.fleets):
        raise ValueError('"triggers" needs the effort: inputs.logbook, boat_days or fleets')
    if fishery.triggers and fishery.bio_economics:
        raise ValueError('give only one of "triggers" and "bio_economics"')
    if fishery.triggers and fishery.triggers.days_from_positions and not inputs.positions:
        raise ValueError("triggers.days_from_positions needs inputs.positions")
    kinds = inputs.logbook.covariates if inputs.logbook else {}
    for name in fishery.triggers.other_catch_t if fishery.triggers else ():
        if kinds.get(name) != "kg":
            raise ValueError(
                f'triggers.other_catch_t: give "{name}" the type kg in inputs.logbook.covariates'
            )
