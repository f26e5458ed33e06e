"""Settings of growth from length frequencies."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from prawnstock.engine.settings.base import Positive, Proportion, Section, Seed
from prawnstock.engine.settings.counts import (
    MOST_IN_ALL,
    Replicates,
    Searches,
    Span,
    Steps,
    Tally,
    require_product,
)
from prawnstock.engine.settings.faults import Fault
from prawnstock.numerics.settings import McmcSettings
from prawnstock.stocks.growth.choices import GrowthMethod, GrowthSex

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


Form = Literal["standard", "seasonal"]


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] >= ends[1]:
        raise ValueError("give the lower end first, and then a larger one")
    return ends


def _odd(classes: int) -> int:
    if classes % 2 == 0:
        raise ValueError("it must be odd, so that it centres on a class")
    return classes


def _each_once(names: list[str]) -> list[str]:
    return list(dict.fromkeys(names))


Range = Annotated[tuple[Positive, Positive], AfterValidator(_rising)]


class ElefanSettings(Section):
    """The curve that passes through most peaks of the restructured frequencies."""

    moving_average: Annotated[Span, Field(ge=3), AfterValidator(_odd)] | None = None
    """The classes that a count is compared with: about as many as the youngest cohort spans. By
    default they cover a quarter of the length of a large animal, and are at least 5."""
    population: Searches = Field(default=40, ge=10)
    """The curves that one search by differential evolution keeps. Times `searches` or `resamples`,
    they are at most 2,000,000."""
    generations: Searches = Field(default=60, ge=10)
    """The length of a search."""
    searches: Searches = Field(default=20, ge=1)
    """The estimate is the best of so many."""
    resamples: Replicates = Field(default=200, ge=20)
    """For the bootstrap. Each has a search of its own."""
    seed: Seed = 1
    """For the searches and the resamples."""

    @model_validator(mode="after")
    def _is_not_too_large(self) -> Self:
        require_product(MOST_IN_ALL, population=self.population, resamples=self.resamples)
        require_product(MOST_IN_ALL, population=self.population, searches=self.searches)
        return self


class CohortMcmcSettings(McmcSettings):
    """Sampling of the cohort model. Chains that fail a limit give no curve."""

    warmup: Steps = Field(default=250, ge=20)
    """Draws of each chain that only tune the sampler."""
    target_accept: float = Field(default=0.9, gt=0.5, lt=1)
    """A higher value takes smaller steps, of which fewer diverge."""


class CohortSettings(Section):
    """A Bayesian mixture of yearly cohorts, whose mean lengths follow the curve."""

    max_rival_share: float = Field(default=0.05, gt=0, le=0.5)
    """The fit fails if other modes, with other curves, hold more of the posterior."""
    mcmc: CohortMcmcSettings = CohortMcmcSettings()
    """The sampler."""


class PublishedCurve(Section):
    """A standard curve from elsewhere, which the report sets beside the estimates."""

    linf_mm: Positive
    """The asymptotic length."""
    k_per_year: Positive
    """The growth rate."""
    anchor: Proportion | None = None
    """The fraction of the year at which its length is zero. With it, the curve is scored."""
    sex: GrowthSex = "all"
    """The animals that it describes."""


class LengthGrowthSettings(Section):
    """Von Bertalanffy curves from `inputs.length_frequencies`."""

    methods: Annotated[list[GrowthMethod], Field(min_length=1), AfterValidator(_each_once)] = [
        "elefan",
        "cohort",
    ]
    """The estimators."""
    curves: Annotated[list[Form], Field(min_length=1), AfterValidator(_each_once)] = [
        "standard",
        "seasonal",
    ]
    """The forms that each fits."""
    max_age_years: int = Field(default=3, ge=1, le=30)
    """The age by which a cohort has left the samples. Set too high, it lets ELEFAN drift to a low
    K, whose many cohorts meet every peak."""
    by_sex: bool = True
    """Whether each sex has its own curves, if the input tells the sexes apart."""
    class_mm: Positive | None = None
    """Regroups the lengths into classes this wide. By default they stay as they are given."""
    pool_days: int = Field(default=1, ge=1, le=92)
    """Dates within a run of so many days are one sample, as the nights of a survey are."""
    min_animals: Tally = Field(default=10, ge=1)
    """A sample with fewer of a sex is left out for that sex."""
    linf_mm: Range | None = None
    """ELEFAN's search range, and the middle 95% of the cohort model's prior. By default it runs
    from the median length to 1.5 times the largest."""
    k_per_year: Range | None = None
    """The same for K. By default it runs from a curve that is half grown at the greatest age,
    to one that is 95% grown between two samples."""
    elefan: ElefanSettings = ElefanSettings()
    """ELEFAN."""
    cohort: CohortSettings = CohortSettings()
    """The cohort model."""
    interval_level: float = Field(default=0.9, gt=0, lt=1)
    """The coverage that the intervals aim at."""
    published: dict[str, PublishedCurve] = {}
    """Curves to compare with, by their source."""

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError unless the study has what this section needs."""
        if not fishery.inputs.length_frequencies:
            raise Fault('"growth" needs inputs.length_frequencies', "inputs.length_frequencies")
        if not (chosen := fishery.biology and fishery.biology.growth.from_lengths):
            return
        place = "biology.growth.from_lengths"
        if chosen.method not in self.methods:
            raise ValueError(f'{place} needs "{chosen.method}" among growth.methods')
        if "standard" not in self.curves:
            raise ValueError(f'{place} needs "standard" among growth.curves')
        if chosen.sex != "all" and not self.by_sex:
            raise ValueError(f"{place} names a sex, so it needs growth.by_sex")
