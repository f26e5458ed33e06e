"""Settings of the delay-difference model (Turnbull 2019)."""

from typing import Literal, Self

from pydantic import Field, model_validator

from prawnstock.engine.settings.base import NotNegative, Positive, Section, Seed, Year, Years
from prawnstock.engine.settings.counts import DrawCount
from prawnstock.numerics.settings import EstimationSettings

Curve = Literal["beverton_holt", "ricker"]
Timing = Literal["start", "mean"]


class WeeklyBiology(Section):
    """Growth and mortality by the week. They are converted for a monthly step."""

    rho: float = Field(gt=0, lt=1)
    """Brody's growth coefficient."""
    recruit_g: Positive
    """The mass at recruitment."""
    week_before_g: Positive
    """The mass a week earlier."""
    natural_mortality_per_week: float = Field(gt=0, lt=1)
    """M. A year has 52 weeks."""

    @model_validator(mode="after")
    def _grows(self) -> Self:
        if self.week_before_g > self.recruit_g:
            raise ValueError("week_before_g cannot be above recruit_g")
        return self


class YieldSettings(Section):
    """The stock-recruit curves, and MSY from them."""

    curve: Curve = "beverton_holt"
    """The curve behind the status and the projections, unless `triggers` chooses one."""
    spawning: list[NotNegative] | None = None
    """The relative spawning of each period. By default it is even."""
    female_share: float = Field(default=0.5, gt=0, le=1)
    """Spawners are the females among the stock's numbers."""
    spawners_at: Timing = "start"
    """Whether each period's spawners are its numbers at the start, or its mean numbers."""
    pattern_years: Years | None = None
    """The years whose effort gives the seasonal pattern of fishing. By default, all. Without
    effort, the pattern is that of their fitted fishing mortality."""
    cpue_years: list[Year] = []
    """Besides the last, the years whose CPUE turns MSY into Emsy, to set beside the advice."""
    correct_bias: bool = False
    """Whether the draws correct the curves' time-series bias, which overstates the status. It is
    recommended, and is on by default with the section `advice`. The published method has none."""
    draws: DrawCount = Field(default=1000, ge=100)
    """For the medians and intervals."""
    interval_level: float = Field(default=0.95, gt=0, lt=1)
    """The coverage of those intervals."""
    seed: Seed = 1
    """For the draws."""


class DelayDifferenceSettings(Section):
    """The Deriso-Schnute model, with a recruitment for each year and a seasonal pattern."""

    biology: WeeklyBiology
    """What is taken as known."""
    driven_by: Literal["catch", "effort"] = "catch"
    """`catch` fits log standardised CPUE. `effort` fits the square root of catch. Both also fit
    the indices of `inputs.abundance`, and with those `catch` needs no effort."""
    start: Literal["unfished", "estimated"] = "unfished"
    """`estimated` frees the starting biomass, for a series that begins after fishing did."""
    biomass_at: Timing = "mean"
    """Whether a year's biomass averages each period's mean, or each one's start. It changes the
    tonnes of biomass, B0 and BMSY that are reported, and neither the fit nor MSY."""
    yields: YieldSettings = YieldSettings()
    """The reference points."""
    estimation: EstimationSettings = EstimationSettings()
    """Acceptance limits and intervals. `max_log_k_se` applies to ln q."""

    @model_validator(mode="after")
    def _no_random_effects(self) -> Self:
        if self.estimation.method != "penalised":
            raise ValueError(
                "this model has no random effects to integrate out: remove estimation.method"
            )
        if self.yields.spawning is not None and not any(self.yields.spawning):
            raise ValueError("the stock must spawn in at least one period")
        return self
