"""How the report must agree with the rest of the study."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    # Not above, since the stages follow from the declarations, and this is part of one.
    from prawnstock.engine.stages import steps_of

    if not (report := fishery.report):
        return
    chapters = [step.chapter for step in steps_of(fishery.plain()) if step.chapter]
    modelled = (
        fishery.advises
        or fishery.delay_difference
        or fishery.size_structured
        or fishery.biomass_dynamics
    )
    if not modelled and all(chapter.of_fit for chapter in chapters):
        raise ValueError('"report" needs the section "advice", or a review to show')
    if report.cpue_average_period:
        fishery.calendar.require_periods("report.cpue_average_period", [report.cpue_average_period])
