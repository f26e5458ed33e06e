"""How the delay-difference model must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.faults import Fault, Found, all_at_once

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    model, periods = fishery.delay_difference, fishery.calendar.periods_per_year
    if inputs.coverage and (fishery.assessment or fishery.size_structured):
        yield 'only "delay_difference" raises the catch by inputs.coverage'
    if not model:
        return
    by_period = inputs.logbook or inputs.fleets or inputs.catch
    if not by_period or periods < 4:
        yield Fault(
            '"delay_difference" needs inputs.logbook, catch or fleets, with four periods a year '
            "or more",
            *([] if by_period or inputs.annual_catch or inputs.stock else ["inputs.catch"]),
        )
        return
    if model.yields.spawning and len(model.yields.spawning) != periods:
        yield f"delay_difference.yields.spawning needs {periods} values"


def defaults(fishery: "Fishery") -> dict[str, bool]:
    """The published strategy keeps the published curves."""
    steered = fishery.delay_difference and fishery.advice
    return {"delay_difference.yields.correct_bias": True} if steered else {}
