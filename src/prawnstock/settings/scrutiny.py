"""Settings of the studies that examine an assessment."""

from typing import Annotated, Literal

from pydantic import Field

from prawnstock.settings.base import (
    NotNegative,
    Period,
    Positive,
    Proportion,
    Seasons,
    Section,
    Year,
    Years,
)

Seed = Annotated[int, Field(ge=0)]


class DiagnosticsSettings(Section):
    """The acceptance table. A count of 0 leaves its checks out."""

    jitters: int = Field(default=50, ge=0)
    """Fits from scattered starting values."""
    jitter_sd: Positive = 0.5
    """Their scatter, on the scale of estimation."""
    seed: Seed = 1
    """For the jitters."""
    max_failed_jitters: Proportion = 0.1
    """The share that may fail to converge."""
    max_correlation: Proportion = 0.95
    """Between any two parameters."""
    runs_level: Proportion = 0.05
    """A runs test fails with a smaller p-value."""
    profiles: bool = True
    """Whether to profile the likelihood."""
    peels: int = Field(default=5, ge=0)
    """Retrospective fits, each with one more year left out."""
    mohns_rho: tuple[float, float] = (-0.22, 0.30)
    """Its acceptable range. The default is for short-lived stocks (Hurtado-Ferro et al. 2015)."""
    max_mase: Positive = 1.0
    """At 1, the model forecasts as well as the last observation does."""


class McmcSettings(Section):
    """Sampling of the posterior. Chains that fail a limit give no interval."""

    chains: int = Field(default=4, ge=2)
    """They run one after another."""
    warmup: int = Field(default=500, ge=20)
    """Draws of each chain that only tune the sampler."""
    draws: int = Field(default=1000, ge=20)
    """Draws kept from each chain."""
    seed: Seed = 1
    """For the chains."""
    target_accept: float = Field(default=0.98, gt=0.5, lt=1)
    """A higher value takes smaller steps, of which fewer diverge at the model's floor."""
    max_r_hat: float = Field(default=1.01, gt=1)
    """For any parameter."""
    min_effective_size: Positive = 400
    """For any parameter."""
    max_divergent: Proportion = 0.01
    """The share of draws that may diverge."""


class UncertaintySettings(Section):
    """Calibrated intervals, each stage's share of the uncertainty, and the decision table."""

    mcmc: McmcSettings | None = None
    """Adds MCMC to the Laplace approximation."""
    efforts: list[NotNegative] = []
    """The boat days of the decision table. By default, from none to three times the TAE."""
    draws: int = Field(default=4000, ge=100)
    """Of the stock's state and next year's recruitment, for that table."""
    seed: Seed = 1
    """For those draws."""


class SelfTestSettings(Section):
    """Refits of data simulated from the study's own fit, with new recruitment and errors."""

    replicates: int = Field(default=200, ge=1)
    """The number of data sets."""
    fishing: Literal["catch", "effort"] = "effort"
    """`effort` takes the recorded effort, and catch is that times a CPUE with error, as in a
    logbook. `catch` takes the recorded catches, up to the fit's highest fished share of the stock
    times that error."""
    recruitment_sigma: Positive | None = None
    """The true σR. By default, the estimate."""
    stock_multiple: Positive = 1.0
    """The true stock is this many times the fitted one, with the same CPUE."""
    effort_response: float = 0.0
    """Each year's true fishing is multiplied by its recruitment multiplier to this power, as when
    boats leave in a poor year."""
    seed: Seed = 1
    """For the simulations."""


class LowDataSettings(Section):
    """The study of years with few boat days."""

    years: Years | None = None
    """The years to try. By default, from the last reference year on."""
    boat_days: list[Annotated[int, Field(ge=1)]] = Field(
        default=[20, 30, 50, 70, 90, 110, 130, 150, 200, 300], min_length=1
    )
    """The trials: each keeps a season's first so many days, in the years that had more."""
    longest_gap: int = Field(default=3, ge=0)
    """The most years in a row that are left without CPUE."""
    tolerance: Positive = 0.1
    """The error in status that is acceptable."""
    share_within: Proportion = 0.9
    """The share of years that must be within it."""
    min_years: int = Field(default=5, ge=1)
    """A trial in fewer years than this counts neither way."""
    comparable_from: Year | None = None
    """The first year of the figures of catch and CPUE against effort. By default, the first
    reference year."""
    busiest_periods: int = Field(default=2, ge=1)
    """So many periods, those with the most boat days, have their own panels there."""
    low_catch_shares: list[Positive] = Field(default=[0.25, 0.5], min_length=1)
    """The shares of the median annual catch that a season's first days are set against."""


class EnvironmentSettings(Section):
    """The outlook from January's SOI and the rain of January and February."""

    soi_threshold: Positive = 7.0
    """Beyond this to either side, a year is El Niño or La Niña."""
    median_years: Years | None = None
    """The years of the median rainfall. By default, all."""


class TriggerSettings(Section):
    """The voluntary trigger: after a month with a low catch rate, the season's fishing stops."""

    kg_per_day: Positive = 500.0
    """The logged catch rate below which a month triggers."""
    min_boat_days: int = Field(default=5, ge=1)
    """A month with fewer days cannot trigger."""
    seasons: Seasons = [(1, 12)]
    """The first and last month of each season."""


class SeasonRuleSettings(Section):
    """The retired rule, by which a low catch rate closed the next year's first season."""

    kg_per_day: Positive = 390.0
    """The logged catch rate below which it closes."""
    months: list[Period] = Field(default=[8, 9, 10], min_length=1)
    """The months of that rate."""
    min_boat_days: int = Field(default=100, ge=0)
    """A year with fewer days closes nothing."""


class GradeSettings(Section):
    """One month's catch of one size grade, as a sign of the season to come."""

    grade: str = "U10"
    """As `inputs.size_grades` names it."""
    month: Period = 8
    """The month of that catch."""
    season: tuple[Period, Period] = (8, 12)
    """The first and last month of the season's catch."""


class IndicatorSettings(Section):
    """Signs that need no model. Each is worked out if the study has its inputs."""

    environment: EnvironmentSettings = EnvironmentSettings()
    """Needs `inputs.soi` and `inputs.rainfall`."""
    trigger: TriggerSettings = TriggerSettings()
    """Needs a logbook."""
    season_rule: SeasonRuleSettings | None = None
    """Needs a logbook."""
    grades: GradeSettings = GradeSettings()
    """Needs `inputs.size_grades`."""
