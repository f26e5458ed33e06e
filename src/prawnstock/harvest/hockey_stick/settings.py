"""Settings of the stock's status and the control rule."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from prawnstock.engine.settings.base import (
    NotNegative,
    Period,
    Positive,
    Proportion,
    Section,
    Year,
    Years,
)
from prawnstock.engine.settings.counts import Span


class PastAssessment(Section):
    """What an earlier year's own assessment found."""

    year: Year
    """The last year of that assessment's data."""
    below_limit: bool
    """Whether it put the stock below BLIM."""
    closed: bool | None = None
    """Whether the fishery was closed in the next year. By default the strategy is replayed."""


class LastAdvice(Section):
    """The limits in force in the assessment year, from which a change is measured."""

    tac: NotNegative | None = None
    """In tonnes. By default, that year's catch."""
    tae: NotNegative | None = None
    """In boat days. By default, that year's effort."""


class AdviceSettings(Section):
    """Reference points, the control rule and the projection."""

    reference_years: Years | None = None
    """BMEY is the mean spawning biomass of these years. Without them, the rule takes BMSY and FMSY
    from the model."""
    share_of_f_msy: Positive = 1.0
    """Without `reference_years`: the target F, over FMSY."""
    mey_over_msy: Positive = 1.2
    """BMEY / BMSY."""
    limit_over_msy: float = Field(default=0.5, gt=0, lt=1)
    """BLIM / BMSY."""
    first_breach_multiplier: Proportion = 0.5
    """The share of the target F that is allowed after one assessment below BLIM. It is never more
    than the share at BLIM itself, which is `limit_over_msy`."""
    max_years_between_breaches: Span = Field(default=4, ge=1)
    """Two breaches further apart than this do not close the fishery."""
    years_to_target: int = Field(default=3, ge=2, le=50)
    """The target F brings the stock to BMEY in this projected year."""
    open_periods: Annotated[list[Period], Field(min_length=1)] | None = None
    """The periods that may be fished in the projection. By default, all."""
    open_season: str = "the open season"
    """What the report calls those periods."""
    effort_pattern_years: Years | None = None
    """The years whose effort shares F among the open periods. By default, the last one with
    `sufficiency.min_days_period` in them."""
    target_from: Literal["projection", "reference_years"] = "projection"
    """`reference_years`, which is recommended, takes their mean fished proportion as the target F.
    It needs no projection, and holds even if the stock's size in tonnes is not determined."""
    recruitment: Literal["curve", "fitted_mean"] | Positive = "curve"
    """The projection's, as a multiple of the stock-recruit curve's: 1, the mean of the fitted
    years, or a number. Page one warns if it is over 10% from that mean."""
    history: list[PastAssessment] = []
    """Earlier findings, which override those of releases. Other years are judged from the fit."""
    percentile: float = Field(default=50, gt=0, le=50)
    """For caution, the rule reads the status and the catch at this percentile of their draws.
    ICES uses 35."""
    max_change: Annotated[float, Field(gt=0, lt=1)] | None = None
    """The largest yearly rise or fall in the advice, as a share. It does not hold back a cut for
    a stock that is below BLIM."""
    last: LastAdvice = LastAdvice()
    """What `max_change` starts from."""
    function: Annotated[str, Field(pattern=r"^.+\.py:\w+$")] | None = None
    """Instead of the hockey stick: a Python function that gives the share of the target F, as
    `rules/mine.py:share`."""

    def code_files(self) -> list[str]:
        return [self.function.rpartition(":")[0]] if self.function else []

    @property
    def breach_multiplier(self) -> float:
        """`first_breach_multiplier` as the rule applies it."""
        return min(self.first_breach_multiplier, self.limit_over_msy)

    @model_validator(mode="after")
    def _one_record_a_year(self) -> Self:
        years = [record.year for record in self.history]
        if len(set(years)) != len(years):
            raise ValueError("history lists a year twice")
        return self

    @model_validator(mode="after")
    def _one_target(self) -> Self:
        if self.target_from == "reference_years" and not self.reference_years:
            raise ValueError("target_from: reference_years needs reference_years")
        if self.reference_years and self.share_of_f_msy != 1:
            raise ValueError("share_of_f_msy has no use beside reference_years")
        return self
