"""How the harvest strategy must agree with the rest of the study."""

from functools import partial
from typing import TYPE_CHECKING

from prawnstock.engine.settings.faults import Fault, Found, all_at_once, faults_of
from prawnstock.harvest.choice import as_published
from prawnstock.harvest.combinations import PUBLISHED
from prawnstock.stocks.choice import advising

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    if not (advice := fishery.advice):
        return
    setting = partial(getattr, fishery)
    if not advising(setting):
        yield Fault(
            '"advice" needs a stock model, such as the section "biomass_dynamics"',
            "biomass_dynamics",
        )
    if fishery.triggers or fishery.bio_economics:
        yield 'give only one of "advice", "triggers" and "bio_economics"'
    if advice.open_periods:
        yield from faults_of(
            fishery.calendar.require_periods, "advice.open_periods", advice.open_periods
        )
    first = fishery.calendar.first_year
    if advice.reference_years and advice.reference_years.first < first:
        yield f"advice.reference_years starts before {first}, the first year"
    if as_published(setting) or not advising(setting):
        return
    if advice.recruitment != "curve":
        yield f"advice.recruitment needs {PUBLISHED}"
    if fishery.replay:
        yield f'"replay" needs {PUBLISHED}'
