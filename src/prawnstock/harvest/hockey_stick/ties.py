"""How the harvest strategy must agree with the rest of the study."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    if not (advice := fishery.advice):
        return
    fishery.calendar.require_periods("advice.open_periods", advice.open_periods)
    if advice.reference_years.first < (first := fishery.calendar.first_year):
        raise ValueError(f"advice.reference_years starts before {first}, the first year")
