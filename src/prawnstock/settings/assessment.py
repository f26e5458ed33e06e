"""Settings of the production model and its estimation."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from prawnstock.settings.base import (
    Name,
    Period,
    Positive,
    Proportion,
    Section,
    Year,
    Years,
    require_rising,
)

Method = Literal["penalised", "laplace", "random_effects"]
GrowthMethod = Literal["elefan", "cohort"]
GrowthSex = Literal["female", "male", "all"]


class FittedCurve(Section):
    """One of the standard curves that the section `growth` fits."""

    method: GrowthMethod
    """Its estimator."""
    sex: GrowthSex
    """`all` if the sexes are not told apart."""
    max_interval_ratio: float = Field(default=2.0, gt=1)
    """There is no advice if the interval of L∞ or K ends above so many times its start."""


class Growth(Section):
    """Von Bertalanffy growth in carapace length, and the mass at a length."""

    l_infinity_mm: Positive | None = None
    """The asymptotic length."""
    kappa_per_day: Positive | None = None
    """The growth rate."""
    from_lengths: FittedCurve | None = None
    """Instead of those two: the curve fitted to length frequencies that supplies them."""
    t0_days: float
    """The age at zero length."""
    mass_coefficient: Positive
    """a in mass (g) = a × length (mm)^b."""
    mass_exponent: Positive
    """b in the same relation."""
    age_days: list[Positive]
    """The age that gives the mass of a prawn in each period."""

    @model_validator(mode="after")
    def _positive_lengths(self) -> Self:
        if any(age <= self.t0_days for age in self.age_days):
            raise ValueError("every age must be above t0_days")
        return self

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        given = [value is not None for value in (self.l_infinity_mm, self.kappa_per_day)]
        if any(given) if self.from_lengths else not all(given):
            raise ValueError("give either l_infinity_mm and kappa_per_day, or from_lengths")
        return self

    @property
    def curve(self) -> tuple[float, float]:
        """L∞ in mm, and κ a day."""
        if self.l_infinity_mm is None or self.kappa_per_day is None:
            raise ValueError("the fitted curve is not filled in: take biology from Job.setting")
        return self.l_infinity_mm, self.kappa_per_day


class BiologySettings(Section):
    """What is taken as known about the stock. The fit and the projection share it."""

    natural_mortality_per_week: float = Field(gt=0, lt=1)
    """M. A year has 52 weeks."""
    steepness: float = Field(gt=0.2, lt=1)
    """Annual recruitment at a fifth of the unfished spawning biomass, as a share of unfished."""
    spawning: list[Proportion]
    """The proportion of the stock that spawns at the start of each period."""
    recruitment_lag_periods: Period
    """The periods from spawning to recruitment."""
    recruitment_shape: float = Field(default=1.0, ge=0.5, le=3)
    """γ in R = αB / (β + B^γ). Above 1, recruitment falls at a high spawning biomass."""
    growth: Growth
    """Gives the mass of one prawn in each period."""

    @model_validator(mode="after")
    def _spawns(self) -> Self:
        if not any(self.spawning):
            raise ValueError("the stock must spawn in at least one period")
        return self


class RecruitmentSettings(Section):
    """Annual deviations from the stock-recruit curve, estimated for every year but the first."""

    sigma: Positive
    """σR, the standard deviation of the log deviations. `random_effects` only starts from it."""
    periods: list[Period] = Field(min_length=1)
    """The periods whose entering recruits the year's deviation multiplies."""
    prior_years: Years | None = None
    """Years whose deviations take their prior from `inputs.recruitment_priors`."""
    prior_level: float = Field(default=0.9, gt=0, lt=1)
    """The coverage of the intervals in that file."""


class AvailabilityBlock(Section):
    """Relative availability to the fleet, from one year until the next block."""

    from_year: Year
    """The first year of the block."""
    values: list[Proportion | Name]
    """For each period, a fixed number or the name of a parameter. Blocks may share a name."""


class EstimationSettings(Section):
    """When a fit is accepted, and how its uncertainty is shown."""

    method: Method = "penalised"
    """`random_effects`, which is recommended, integrates out the recruitment deviations and
    estimates σR. `penalised` maximises over them, as published. `laplace` integrates them out with
    σR fixed."""
    max_gradient: Positive = 1e-4
    """A fit with a larger gradient has not converged."""
    max_iterations: int = Field(default=2000, ge=1)
    """The optimiser's limit."""
    max_log_k_se: Positive = 1.5
    """With a larger standard error of ln K, the data do not determine the stock's scale."""
    min_scale_evidence: float = Field(default=1.35, ge=0)
    """Nor do they if a boundless stock raises −lnL by less. At 1.35, the 90% likelihood interval of
    K has no upper end. Only the production model has this check."""
    interval_level: float = Field(default=0.9, gt=0, lt=1)
    """The coverage of the Hessian-based intervals."""
    interval_scale: Literal["log", "natural"] = "log"
    """The scale on which the intervals of biomass and its ratios are symmetric."""


class AssessmentSettings(Section):
    """The production model (Plagányi et al. 2022, Appendix 1)."""

    recruitment: RecruitmentSettings
    """Recruitment deviations."""
    availability: list[AvailabilityBlock] = Field(min_length=1)
    """Blocks of years with one pattern of availability."""
    fit_to: Literal["period_cpue", "annual_catch"] = "period_cpue"
    """`annual_catch` fits each year's catch given its effort, where period CPUE is unknown."""
    catchability: Positive | None = None
    """Fixes q, per standardised boat day. By default it has its closed-form estimate."""
    observation_sigma: Annotated[float, Field(ge=0.01)] | None = None
    """Fixes σ of the log residuals. By default it has its closed-form estimate."""
    min_observation_sigma: float = Field(default=0.0, ge=0)
    """A floor for that estimate."""
    hyperstability: float = Field(default=1.0, ge=0.1, le=3)
    """CPUE is in proportion to the available biomass to this power."""
    estimate: list[Literal["steepness", "hyperstability"]] = []
    """What to estimate too, starting from its value in the settings."""
    full_weight_days: Positive | None = None
    """Weights the CPUE of a year that fails the data rules by its boat days over this number."""
    estimation: EstimationSettings = EstimationSettings()
    """Acceptance limits and intervals."""

    @model_validator(mode="after")
    def _availability_has_a_scale(self) -> Self:
        require_rising([block.from_year for block in self.availability], "availability blocks")
        values = [value for block in self.availability for value in block.values]
        if not any(isinstance(value, float) and value > 0 for value in values):
            raise ValueError("fix at least one availability above 0; the others are relative to it")
        return self

    def availability_in(self, year: int) -> list[float | str]:
        """The values of the block in force."""
        return [block for block in self.availability if block.from_year <= year][-1].values
