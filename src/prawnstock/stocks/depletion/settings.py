"""Settings of the banana prawn season."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from prawnstock.engine.settings.base import NotNegative, Section, Week, Year
from prawnstock.engine.settings.counts import Span, Tally
from prawnstock.engine.settings.faults import Found, all_at_once, needs, together
from prawnstock.stocks.costs import RunningCosts

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


Growth = Annotated[float, Field(ge=0, le=1)]


class BananaTrigger(Section):
    """The catch rate that ends the banana prawn season."""

    kg_per_day: NotNegative | None = None
    """By default, the rate at which a day just pays at the season's price. With 0, none applies."""
    lag_weeks: Span = Field(default=2, ge=1)
    """Fishing stops so many weeks after the first week whose rate is under the trigger."""


class BananaEconomics(Section):
    """What the fleet does and earns in a banana prawn season (eqs 30 and 33)."""

    costs: RunningCosts
    """Of fishing for banana prawns, in the money of `inputs.banana_prices`."""
    other_from_week: Week
    """From this week, the fleet may fish for the other prawns instead."""
    late_from_week: Week
    """From this week, effort falls away."""
    flexibility: float | None = Field(default=None, gt=-1, le=0)
    """The percentage change in price for 1% more catch. By default, it is estimated."""
    reference_year: Year | None = None
    """Its prices and catch anchor the price curve. By default, the last year that has both."""
    years: Span = Field(default=10, ge=3)
    """How many of the last years stand for the present fleet, in the regressions and outlook."""


class BananaSettings(Section):
    """The weekly depletion model (Jarrett et al. 2023, factsheet 2, section 4.2)."""

    first_week: Week
    """The starting biomass is that at the start of this week. Weeks count from the start of
    the fishing year."""
    last_week: Week
    """The last week of the season, unless the trigger ends it sooner."""
    natural_mortality_per_week: float = Field(ge=0, le=1)
    """M."""
    growth_per_week: Growth | list[Growth]
    """ρ, a prawn's gain as a share of its mass: one value, or one for each week of the season."""
    errors: Literal["proportional", "constant"] = "proportional"
    """How a week's error varies with its catch rate. `constant` is Leslie's least squares."""
    min_week_days: Tally = Field(default=20, ge=1)
    """The rate of a week with fewer boat days is not fitted. Its catch is still removed."""
    min_weeks: Span = Field(default=5, ge=3)
    """A year with fewer fitted weeks has no estimate."""
    interval_level: float = Field(default=0.95, ge=0.5, lt=1)
    """A year shows no depletion if this interval of its catchability reaches zero."""
    trigger: BananaTrigger = BananaTrigger()
    """The catch-rate trigger."""
    economics: BananaEconomics | None = None
    """Effort, prices and profit. It needs `inputs.banana_prices`."""

    @property
    def weeks(self) -> range:
        return range(self.first_week, self.last_week + 1)

    @model_validator(mode="after")
    def _weeks_agree(self) -> Self:
        count, economics = len(self.weeks), self.economics
        if count < self.min_weeks:
            raise ValueError(
                f"first_week to last_week must span min_weeks, {self.min_weeks}, within one year"
            )
        if isinstance(self.growth_per_week, list) and len(self.growth_per_week) != count:
            raise ValueError(f"growth_per_week needs one value, or {count}: one for each week")
        if economics and economics.late_from_week <= self.first_week:
            raise ValueError("economics.late_from_week must come after first_week")
        return self

    @all_at_once
    def check_in(self, fishery: "Fishery") -> Found:
        """Raise ValueError unless the study has what this section needs."""
        yield from needs('"banana"', fishery, "inputs.banana_logbook")
        yield from together(
            "banana.economics and inputs.banana_prices go together",
            {
                "banana.economics": self.economics,
                "inputs.banana_prices": fishery.inputs.banana_prices,
            },
        )
