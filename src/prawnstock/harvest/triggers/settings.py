"""Settings of the strategy of Emsy with triggers (Turnbull 2019)."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from prawnstock.engine.settings.base import Name, Positive, Section, Year
from prawnstock.engine.settings.counts import Span
from prawnstock.stocks.delay_difference.settings import Curve


class StandingTae(Section):
    """The TAE that the managers last set."""

    boat_days: Positive
    """For each of its years."""
    first_year: Year
    """The first year that it was set for."""


class TriggerStrategySettings(Section):
    """A TAE from Emsy, and triggers that call for a review."""

    max_tae: Positive
    """The cap on the TAE, in boat days."""
    boat_days: Positive | None = None
    """The trigger on a year's effort."""
    days_from_positions: bool = False
    """Whether that trigger counts the days that `inputs.positions` has in the region."""
    catch_t: Positive | None = None
    """The trigger on the assessed species' catch."""
    other_catch_t: dict[Name, Positive] = {}
    """Triggers on further species, by their logbook covariate, as `{endeavour_kg: 620}`."""
    consecutive_years: Span = Field(default=2, ge=1)
    """How many years in a row must reach a trigger."""
    combined: Literal["jointly", "separately"] = "jointly"
    """`jointly`: any trigger counts in each of those years. `separately`: it must be the same."""
    actions: list[str] = []
    """What follows, for the report."""
    curve: Curve = "beverton_holt"
    """For the delay-difference model: the stock-recruit curve that the advice uses."""
    cpue_year: Year | None = None
    """The year whose CPUE gives Emsy. By default, the last."""
    cpue_mean_years: Annotated[Span, Field(ge=1)] = 5
    """CPUE is the mean of so many years, up to that one."""
    tae_years: Span = Field(default=1, ge=1)
    """How many years a TAE is set for, unless the strategy is triggered."""
    standing_tae: StandingTae | None = None
    """The advice holds it while those years last."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.days_from_positions and not self.boat_days:
            raise ValueError("days_from_positions has no use without the trigger boat_days")
        if self.standing_tae and self.standing_tae.boat_days > self.max_tae:
            raise ValueError("standing_tae.boat_days cannot be above max_tae")
        if self.standing_tae and self.tae_years == 1:
            raise ValueError("standing_tae needs tae_years, the years that it was set for")
        return self
