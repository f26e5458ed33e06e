"""How the comparison must agree with the rest of the study."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    if fishery.comparison and not inputs.published:
        raise ValueError('"comparison" needs inputs.published')
    if fishery.comparison and not (fishery.advises or fishery.delay_difference):
        raise ValueError('"comparison" needs the section "advice", or another that gives results')
