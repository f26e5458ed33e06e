"""Whether a TAE that was set for several years still stands (Turnbull 2019, Appendix)."""

from collections.abc import Iterable
from typing import NamedTuple

from prawnstock.engine.wording import year_ranges
from prawnstock.harvest.triggers.settings import TriggerStrategySettings


class Hold(NamedTuple):
    """The days that stay in force, if any do, and a sentence that says why."""

    boat_days: float | None
    reason: str


def hold_of(settings: TriggerStrategySettings, year: int, triggered_in: Iterable[int]) -> Hold:
    """For the year after `year`. A trigger in any year of the TAE's term ends it."""
    standing = settings.standing_tae
    if standing is None or standing.first_year > year + 1:
        return Hold(None, "")
    term = range(standing.first_year, standing.first_year + settings.tae_years)
    name = f"The TAE of {standing.boat_days:,.0f} days for {year_ranges(term)}"
    if year + 1 not in term:
        return Hold(None, f"{name} has run out.")
    if ended := [own for own in triggered_in if own in term]:
        return Hold(None, f"{name} no longer holds, as the strategy was triggered in {min(ended)}.")
    return Hold(standing.boat_days, f"{name} stays in force.")
