"""How the abundance index must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.faults import Fault, Found, all_at_once, faults_of
from prawnstock.engine.wording import period_name

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    if not fishery.cpue:
        return
    blocks, calendar = fishery.cpue.catch_sharing, fishery.calendar
    if blocks and not fishery.inputs.annual_catch:
        yield "cpue.catch_sharing has no use without inputs.annual_catch"
    if fishery.inputs.annual_catch and not blocks and calendar.periods_per_year > 1:
        by_period = "periods_per_year" in calendar.model_fields_set or (
            fishery.biology and len(fishery.biology.spawning) > 1
        )
        yield Fault(
            f"inputs.annual_catch is by year, and the study is by "
            f"{period_name(calendar.periods_per_year)}. If the effort is by year too, set "
            "calendar.periods_per_year to 1; if not, give cpue.catch_sharing",
            "cpue.catch_sharing" if by_period else {"calendar.periods_per_year": 1},
        )
    for block in blocks:
        yield from faults_of(calendar.require_one_each, "cpue.catch_sharing", block.weights)
    if blocks and blocks[0].from_year > calendar.first_year:
        yield f"cpue.catch_sharing must start by {calendar.first_year}, the first year"
