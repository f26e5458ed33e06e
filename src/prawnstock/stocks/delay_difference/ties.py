"""How the delay-difference model must agree with the rest of the study."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    model, periods = fishery.delay_difference, fishery.calendar.periods_per_year
    if inputs.coverage and (fishery.assessment or fishery.size_structured):
        raise ValueError('only "delay_difference" raises the catch by inputs.coverage')
    if not model:
        return
    if not (fishery.cpue or inputs.fleets or inputs.catch) or inputs.annual_catch or periods < 4:
        raise ValueError(
            '"delay_difference" needs "cpue", inputs.catch or inputs.fleets, with four periods a '
            "year or more"
        )
    if model.yields.spawning and len(model.yields.spawning) != periods:
        raise ValueError(f"delay_difference.yields.spawning needs {periods} values")
