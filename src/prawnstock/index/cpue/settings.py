"""Settings of the abundance index."""

from typing import Self

from pydantic import model_validator

from prawnstock.engine.settings.base import NotNegative, Section, Year, require_rising


class CatchSharing(Section):
    """How annual catch is shared among periods, from one year until the next block."""

    from_year: Year
    """The first year of the block."""
    weights: list[NotNegative]
    """One weight for each period."""
    by_effort: bool = False
    """Whether the weights are first multiplied by each period's boat days."""


class CpueSettings(Section):
    """The abundance index."""

    catch_sharing: list[CatchSharing] = []
    """Needed with `inputs.annual_catch`, unless a year has one period."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        require_rising([block.from_year for block in self.catch_sharing], "catch_sharing blocks")
        return self
