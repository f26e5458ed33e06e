"""How the triggers must agree with the rest of the study."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    if fishery.triggers and fishery.triggers.days_from_positions and not inputs.positions:
        raise ValueError("triggers.days_from_positions needs inputs.positions")
    kinds = inputs.logbook.covariates if inputs.logbook else {}
    for name in fishery.triggers.other_catch_t if fishery.triggers else ():
        if kinds.get(name) != "kg":
            raise ValueError(
                f'triggers.other_catch_t: give "{name}" the type kg in inputs.logbook.covariates'
            )
