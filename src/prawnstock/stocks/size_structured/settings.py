"""Settings of the size-structured assessment (Jarrett et al. 2023, factsheet 2)."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from prawnstock.engine.settings.base import Name, NotNegative, Positive, Section, Week
from prawnstock.engine.settings.counts import Span
from prawnstock.engine.wording import listed
from prawnstock.numerics.settings import EstimationSettings

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


TWO_SOURCES = (
    'both inputs.surveys and "survey_indices" give survey indices: set '
    "size_structured.surveys_from to input or to trawls"
)


def _through_the_year(values: list[float]) -> list[float]:
    if len(values) not in (12, 52) or not any(values):
        raise ValueError("give a value for each month or for each week, not all 0")
    return values


RickerMethod = Literal["exact_likelihood", "two_step"]
Seasonal = Annotated[list[NotNegative], AfterValidator(_through_the_year)]


class SizeBiology(Section):
    """What is taken as known of one species."""

    natural_mortality_per_week: float = Field(gt=0, lt=1)
    """M."""
    catchability: dict[Name, Positive]
    """For a boat day of `power.base_year`, by strategy. Each is named for its species."""
    availability: Seasonal = [1] * 12
    """A factor on catchability, for each month from January or each week of the fishing year."""
    spawning: Seasonal = [1] * 12
    """The relative spawning in a week, given in the same way."""
    maturity_mm: tuple[Positive, Positive]
    """The carapace lengths at which 50% and 95% of females are mature."""
    female_mass: tuple[Positive, Positive]
    """a and b of the mass in grams, a × length^b."""
    male_mass: tuple[Positive, Positive]
    """The same for males."""

    @model_validator(mode="after")
    def _matures(self) -> Self:
        if self.maturity_mm[1] <= self.maturity_mm[0]:
            raise ValueError("the second of maturity_mm must be the larger")
        return self


class SurveyWeeks(Section):
    """The week of the fishing year in which the model sees each survey."""

    recruitment: Week = 6
    """It comes before the season, so that of the year after the logbook is fitted too."""
    spawning: Week = 28
    """The mid-year survey."""


class SizeWeights(Section):
    """Factors on the parts of −lnL. The defaults are the published ones."""

    weekly_catch: NotNegative = 1.0
    """Eq 13."""
    annual_catch: NotNegative = 1000.0
    """Eq 14. So large a weight removes each year's catch almost exactly."""
    recruitment_survey: NotNegative = 1.0
    """Eq 15."""
    spawning_survey: NotNegative = 1.0
    """Eq 15."""
    catch_lengths: NotNegative = 0.55
    """φ of eq 17."""
    survey_lengths: NotNegative = 0.55
    """The same for both surveys."""
    tags: NotNegative = 1.0
    """The recaptures."""
    smoothness: NotNegative = 1000.0
    """On the squared second differences of the monthly shares of recruitment."""
    recruitment: NotNegative = 0.001
    """On the squared deviations of log recruitment from its mean."""


class CatchErrors(Section):
    """The error of a species' annual catch for its effort, from the split, fishing power and
    catchability. It widens the intervals, and leaves the estimates alone."""

    log_sd: float = Field(default=0.1, ge=0, le=1)
    """The default is that of eq 14, before its weight."""
    autocorrelation: float = Field(default=0.5, ge=0, lt=1)
    """From year to year. The default is assumed."""


class SizeStructuredSettings(Section):
    """The weekly model by sex and size, for both species of the split."""

    species: dict[Name, SizeBiology]
    """By the names `species.target` and `species.other`."""
    smallest_mm: Span = Field(default=15, ge=1)
    """The lower limit of the first 1 mm class, which the recruits enter."""
    largest_mm: int = Field(default=55, le=150)
    """That of the last."""
    new_year_week: int = Field(default=40, ge=27, le=52)
    """From this week, recruits belong to the next biological year."""
    surveys_from: Literal["input", "trawls"] | None = None
    """Whether the indices are those of `inputs.surveys` or of `survey_indices`. Needed only if the
    study has both."""
    survey_weeks: SurveyWeeks = SurveyWeeks()
    """When the surveys take place."""
    survey_unit: Literal["numbers", "mass"] = "numbers"
    """What their indices measure."""
    weights: SizeWeights = SizeWeights()
    """Of each source of data."""
    catch_errors: CatchErrors = CatchErrors()
    """For the intervals."""
    stock_recruit: RickerMethod = "exact_likelihood"
    """How the Ricker curve is fitted. `two_step` takes ρ from the residuals of least squares and
    then fits once, which is far steadier from year to year."""
    estimation: EstimationSettings = EstimationSettings()
    """`max_gradient`, `max_iterations` and `interval_level` apply."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.largest_mm < self.smallest_mm + 5:
            raise ValueError("largest_mm must be at least 5 above smallest_mm")
        if self.estimation.method != "penalised":
            raise ValueError(
                "this model has no random effects to integrate out: remove estimation.method"
            )
        for name, biology in self.species.items():
            if set(biology.catchability) != set(self.species):
                raise ValueError(
                    f"species.{name}.catchability needs a value for the strategy of each species"
                )
        return self

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError unless it is plain which survey indices are fitted, and they suit."""
        given, trawls = fishery.inputs.surveys, fishery.survey_indices
        if given and trawls and not self.surveys_from:
            raise ValueError(TWO_SOURCES)
        if self.surveys_from == "input" and not given:
            raise ValueError("size_structured.surveys_from: input needs inputs.surveys")
        if self.surveys_from != "trawls" and (given or not fishery.inputs.survey_trawls):
            return
        if not trawls:
            raise ValueError('"size_structured" needs the section "survey_indices" to fit trawls')
        if self.survey_unit != "numbers":
            raise ValueError("size_structured.survey_unit: the indices of trawls are of numbers")
        if lacking := [name for name in self.species if name not in trawls.species]:
            raise ValueError(f'"size_structured" needs {listed(lacking)} in survey_indices.species')
        if not set(trawls.surveys) & set(SurveyWeeks.model_fields):
            raise ValueError(
                'survey_indices.surveys: "size_structured" fits only surveys called '
                f"{listed(SurveyWeeks.model_fields)}"
            )
