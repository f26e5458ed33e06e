"""How the report must agree with the rest of the study."""

from functools import partial
from typing import TYPE_CHECKING

from prawnstock.engine.settings.faults import Fault, Found, all_at_once, faults_of
from prawnstock.stocks.choice import models_of

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    # Not above, since the stages follow from the declarations, and this is part of one.
    from prawnstock.engine.stages import steps_of

    if not (report := fishery.report):
        return
    chapters = [step.chapter for step in steps_of(fishery.plain()) if step.chapter]
    modelled = models_of(partial(getattr, fishery))
    if not modelled and all(chapter.of_fit for chapter in chapters):
        yield Fault('"report" needs the section "advice", or a review to show', "advice")
    if report.cpue_average_period:
        yield from faults_of(
            fishery.calendar.require_periods,
            "report.cpue_average_period",
            [report.cpue_average_period],
        )
