"""What the data report asks of the rest of the study."""

from typing import TYPE_CHECKING, Any

from prawnstock.engine.settings.faults import Fault, Found, all_at_once

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery

AGGREGATED = ("catch", "annual_catch", "fleets", "stock")
SOURCES = ("logbook", *AGGREGATED, "records")
"""The catch is from the first of these that a study has."""


def implies(fishery: "Fishery") -> dict[str, dict[str, Any]]:
    """The report; and `cpue` beside any other chapter that has a logbook's catch or effort.

    That brings `disclosure/`, from which those chapters learn what the totals leave out.
    """
    if not fishery.data_report:
        return {}
    if not (fishery.inputs.logbook and (fishery.power or fishery.in_season_trigger)):
        return {"report": {}}
    power = {"base_year": fishery.calendar.first_year}
    return {"report": {}, "sufficiency": {}, "power": power, "cpue": {}}


@all_at_once
def check(fishery: "Fishery") -> Found:
    if not (settings := fishery.data_report):
        return
    if not any(getattr(fishery.inputs, name) for name in SOURCES):
        yield Fault(
            f'"data_report" needs a catch to show, from one of the inputs {", ".join(SOURCES)}',
            "inputs.logbook",
        )
    if settings.why_no_advice and fishery.advises:
        yield "data_report.why_no_advice has no use in a study that gives advice"
