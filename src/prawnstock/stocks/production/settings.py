"""Settings of the production model."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from prawnstock.engine.settings.base import (
    Name,
    Period,
    Positive,
    Proportion,
    Section,
    Year,
    Years,
    require_rising,
)
from prawnstock.engine.wording import listed
from prawnstock.numerics.settings import EstimationSettings
from prawnstock.stocks.growth import FittedCurve

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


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

    @classmethod
    def asked_for(cls) -> list[str]:
        return ["l_infinity_mm", "kappa_per_day", *super().asked_for()]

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


class MeanBiomass(Section):
    """The size of a stock, as its mean spawning biomass over some years."""

    years: Years
    """The years of the mean."""
    spawning_biomass_t: Positive
    """The mean."""


class ReplaySettings(Section):
    """Given estimates, run through the production model and the control rule with no fit.

    Whatever is not here is as in `biology` and `assessment`.
    """

    k_t: Positive | None = None
    """The unfished spawning biomass."""
    mean_biomass: MeanBiomass | None = None
    """Instead of `k_t`, for a program that defines K otherwise: K is solved to give this."""
    deviations: dict[Year, float] = {}
    """By year, from the second. A year that is not here is taken from
    `inputs.recruitment_priors`. Each is corrected by half the square of
    `assessment.recruitment.sigma`."""
    availability: dict[Name, Positive] = {}
    """The value of each availability that `assessment` names."""
    catchability: Positive | None = None
    """q. By default, `assessment.catchability`, or else the closed-form estimate."""
    leads: bool = False
    """Whether the advice is the replay's, with the fit beside it. By default it is the reverse."""

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if (self.k_t is None) == (self.mean_biomass is None):
            raise ValueError("give either k_t or mean_biomass")
        return self

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError if it does not suit the rest of the study."""
        if not (fishery.assessment and fishery.advice):
            raise ValueError('"replay" needs the sections "assessment" and "advice"')
        values = (value for block in fishery.assessment.availability for value in block.values)
        named = {value for value in values if isinstance(value, str)}
        if lacking := sorted(named - set(self.availability)):
            raise ValueError(f"replay.availability needs a value for {listed(lacking)}")
        if unknown := sorted(set(self.availability) - named):
            raise ValueError(
                f"replay.availability: assessment.availability does not name {listed(unknown)}"
            )
        if self.leads and fishery.uncertainty:
            raise ValueError(
                'a replay has no uncertainty: remove the section "uncertainty", or replay.leads'
            )
