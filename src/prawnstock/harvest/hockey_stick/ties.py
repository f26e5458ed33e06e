"""How the harvest strategy must agree with the rest of the study."""

from functools import partial
from typing import TYPE_CHECKING

from prawnstock.harvest.choice import as_published
from prawnstock.stocks.choice import advising

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery

_PUBLISHED = (
    "the published strategy: the production model, with advice.reference_years and open_periods, "
    "and no percentile, max_change or function"
)


def check(fishery: "Fishery") -> None:
    if not (advice := fishery.advice):
        return
    setting = partial(getattr, fishery)
    if not advising(setting):
        raise ValueError('"advice" needs a stock model, such as the section "biomass_dynamics"')
    if fishery.triggers or fishery.bio_economics:
        raise ValueError('give only one of "advice", "triggers" and "bio_economics"')
    if advice.open_periods:
        fishery.calendar.require_periods("advice.open_periods", advice.open_periods)
    first = fishery.calendar.first_year
    if advice.reference_years and advice.reference_years.first < first:
        raise ValueError(f"advice.reference_years starts before {first}, the first year")
    if as_published(setting):
        return
    if advice.recruitment != "curve":
        raise ValueError(f"advice.recruitment needs {_PUBLISHED}")
    if fishery.replay:
        raise ValueError(f'"replay" needs {_PUBLISHED}')
