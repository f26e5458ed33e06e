"""Settings of the study of low effort."""

from typing import Annotated

from pydantic import Field

from prawnstock.engine.settings.base import Positive, Proportion, Section, Year, Years
from prawnstock.engine.settings.counts import Span, Tally


class LowDataSettings(Section):
    """The study of years with few boat days."""

    years: Years | None = None
    """The years to try. By default, from the last reference year on."""
    boat_days: list[Annotated[Tally, Field(ge=1)]] = Field(
        default=[20, 30, 50, 70, 90, 110, 130, 150, 200, 300], min_length=1
    )
    """The trials: each keeps a season's first so many days, in the years that had more."""
    longest_gap: Span = Field(default=3, ge=0)
    """The most years in a row that are left without CPUE."""
    tolerance: Positive = 0.1
    """The error in status that is acceptable."""
    share_within: Proportion = 0.9
    """The share of years that must be within it."""
    min_years: Span = Field(default=5, ge=1)
    """A trial in fewer years than this counts neither way."""
    comparable_from: Year | None = None
    """The first year of the figures of catch and CPUE against effort. By default, the first
    reference year."""
    busiest_periods: Span = Field(default=2, ge=1)
    """So many periods, those with the most boat days, have their own panels there."""
    low_catch_shares: list[Positive] = Field(default=[0.25, 0.5], min_length=1)
    """The shares of the median annual catch that a season's first days are set against."""
