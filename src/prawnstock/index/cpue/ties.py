"""How the abundance index must agree with the rest of the study."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    if not fishery.cpue:
        return
    blocks, calendar = fishery.cpue.catch_sharing, fishery.calendar
    if bool(blocks) != bool(fishery.inputs.annual_catch):
        raise ValueError("cpue.catch_sharing and inputs.annual_catch go together")
    for block in blocks:
        calendar.require_one_each("cpue.catch_sharing", block.weights)
    if blocks and blocks[0].from_year > calendar.first_year:
        raise ValueError(f"cpue.catch_sharing must start by {calendar.first_year}, the first year")
