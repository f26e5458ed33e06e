"""Settings of the bio-economic model (Jarrett et al. 2023, factsheets 2, 11 and 12)."""

from typing import Literal, Self

from pydantic import ConfigDict, Field, model_validator

from prawnstock.engine.settings.base import Name, NotNegative, Positive, Proportion, Section, Week
from prawnstock.engine.settings.counts import Replicates, Span, Tally
from prawnstock.numerics.units import WEEKS_PER_YEAR
from prawnstock.stocks.costs import RunningCosts


class Costs(RunningCosts):
    """In the currency of the prices."""

    per_vessel: NotNegative
    """This fishery's share of a vessel's annual costs."""
    capital_per_vessel: NotNegative
    """Its share of a vessel's value, which costs the discount rate and depreciation."""
    depreciation: Proportion
    """The economic rate, a year."""


class WithBanana(Section):
    """The banana prawn season in the fleet's profit, which then bears all the fixed costs."""

    per_vessel: NotNegative
    """A vessel's whole annual costs. They replace `costs.per_vessel`."""
    capital_per_vessel: NotNegative
    """Its whole value, which replaces `costs.capital_per_vessel`."""
    price_index: list[Positive] | None = Field(default=None, min_length=1)
    """For banana prawns, with 100 for their reference year. By default, that of the others."""

    def check_against(self, shares: Costs, key: str) -> None:
        for name in ("per_vessel", "capital_per_vessel"):
            if getattr(self, name) < getattr(shares, name):
                raise ValueError(
                    f"{key}.{name} is for the whole vessel, so it cannot be less than one "
                    f"fishery's share, bio_economics.costs.{name}"
                )


class BreakEven(Section):
    """The days that would cover the fleet's fixed costs, at each future year's prices."""

    other_season: NotNegative = 1.0
    """The revenue of the fleet's other fishery, as a multiple of its mean in the accounts."""
    years: Span = Field(default=5, ge=1)
    """How many of the last years of `inputs.accounts` give that mean."""


class EffortLimits(Section):
    """Constraints on each year's boat days."""

    min_by_strategy: NotNegative | dict[Name, NotNegative] = 0.0
    """For each strategy, or by its name."""
    min_total: NotNegative = 0
    """For both together."""
    break_even: BreakEven | None = None
    """A minimum total that moves with prices. It needs `inputs.accounts`."""
    max_total: Positive | None = None
    """For both together."""
    max_weekly: Positive | None = None
    """For both together in any week. By default, seven days for each vessel."""
    max_change: Positive | None = None
    """As a share of the strategy's effort in the year before."""
    change_from: Literal["year_before", "last_fished"] = "year_before"
    """With `last_fished`, every year stays that near the last actual year, as eq 29 is printed."""

    def without_minima(self) -> Self:
        return self.model_copy(update={"min_by_strategy": 0, "min_total": 0, "break_even": None})


class Stop(Section):
    """A rule below the limit. It is ASSUMED: the sources give none."""

    years: Span = Field(default=2, ge=1)
    """For so many projected years, the strategy that seeks the species has no days."""
    for_bycatch: dict[Name, list[Name]] = {}
    """The strategies that stop for a species of `biomass_dynamics`. By default none does."""


class Draws(Section):
    """Repeats of the whole optimum, which give the intervals."""

    count: Replicates = Field(default=200, ge=0)
    """With 0, there are no intervals."""
    seed: int = Field(default=1, ge=0)
    """Of their random numbers."""

    @model_validator(mode="after")
    def _are_enough(self) -> Self:
        if 0 < self.count < 20:
            raise ValueError("count must be 0, or at least 20")
        return self


class BioEconomicSettings(Section):
    """The effort that gives the largest net present value."""

    prices: dict[Name, Positive | dict[NotNegative, Positive]]
    """For a kilogram, by species; or by the length in mm from which each applies, as
    `{0: 16, 40: 21}`. A species of `biomass_dynamics` is in the model if it has a price."""
    price_index: list[Positive] = Field(default=[100], min_length=1)
    """From the first projected year, with 100 for the prices as given. The last is then held."""
    fuel_index: list[Positive] = Field(default=[100], min_length=1)
    """The same for fuel."""
    costs: Costs
    """The costs."""
    vessels: Tally = Field(ge=1)
    """The size of the fleet."""
    discount_rate: float = Field(default=0.05, gt=0, lt=1)
    """A year."""
    years: int = Field(default=50, ge=10, le=200)
    """The length of the projection. Its last profit goes on for ever."""
    free_years: int = Field(default=7, ge=2, le=10)
    """The years whose effort is chosen. The last of them is then held."""
    closed_weeks: list[tuple[Week, Week]] = []
    """The first and last week of each closure."""
    pattern_years: Span = Field(default=5, ge=1)
    """How many of the last years give each strategy's spread of effort over weeks and areas."""
    shares_fleet: bool = True
    """Whether a week's expected days of `banana.economics`, if the study has them, are lost to
    these strategies."""
    msy_max_days: Positive | Literal["fleet", "unlimited"] = "fleet"
    """The most effort within which MSY is sought. `fleet` is seven days for each vessel in each
    open week."""
    limits: EffortLimits = EffortLimits()
    """The constraints."""
    loss_penalty: NotNegative = 100
    """Each year's loss, undiscounted, counts so many times against the net present value."""
    status_years: Span = Field(default=5, ge=1)
    """A species' status is the mean of S/SMSY over so many years."""
    limit_status: Positive = 0.5
    """Below this status, a species is under its limit, and no minimum effort applies."""
    stop_below_limit: Stop | None = None
    """Stops the strategy that seeks a species under its limit."""
    banana: WithBanana | None = None
    """Adds the banana prawn season's expected net revenue. It needs `banana.economics`."""
    draws: Draws = Draws()
    """The intervals' level is `size_structured.estimation.interval_level`."""

    @property
    def most_msy_days(self) -> float:
        if self.msy_max_days != "fleet":
            return float("inf") if self.msy_max_days == "unlimited" else self.msy_max_days
        closed = {week for first, last in self.closed_weeks for week in range(first, last + 1)}
        return 7 * self.vessels * (WEEKS_PER_YEAR - len(closed))

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if any(last < first for first, last in self.closed_weeks):
            raise ValueError("closed_weeks: give a closure that spans the end of the year as two")
        if self.stop_below_limit and self.stop_below_limit.years >= self.free_years:
            raise ValueError(
                "stop_below_limit.years must be under free_years, whose last goes on for ever"
            )
        for name, price in self.prices.items():
            if isinstance(price, dict) and 0 not in price:
                raise ValueError(f"prices.{name} needs a price from 0 mm")
        return self


class ThresholdScenario(EffortLimits):
    """Other limits on effort, and perhaps the banana prawn season too."""

    model_config = ConfigDict(from_attributes=True)

    banana: WithBanana | None = None
    """By default, as in `bio_economics`."""


class ThresholdSettings(Section):
    """The optimum under other limits on effort."""

    scenarios: dict[Name, ThresholdScenario] = {}
    """By name. Each replaces the whole of `bio_economics.limits`."""
