"""Settings of the environment report card."""

from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, model_validator

from prawnstock.engine.fishing_year import months_from
from prawnstock.engine.settings.base import Period, Section, Year, Years
from prawnstock.engine.settings.counts import Span
from prawnstock.engine.settings.faults import Fault

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


class GradedSeries(Section):
    """How a series becomes one value a year."""

    source: str | None = None
    """Its name in the input, if that is not its key. So one series can give several seasons."""
    label: str = ""
    """What the report calls it. By default, its key."""
    unit: str = ""
    """Of the year's value, for the report."""
    season: tuple[Period, Period] = (1, 12)
    """The first and last month. It belongs to the fishing year that it ends in. `[1, 12]` is the
    whole fishing year, whichever month that starts in."""
    summary: Literal["mean", "total"] | None = None
    """Of the season's months. By default the mean, but the total for `inputs.rainfall`."""
    max_missing_months: Span = Field(default=0, ge=0)
    """A past season may lack so many months, each of which then takes its baseline mean."""

    @property
    def months(self) -> list[int]:
        return months_from(*self.season)

    @model_validator(mode="after")
    def _keeps_most_months(self) -> Self:
        if 2 * self.max_missing_months > len(self.months):
            raise ValueError("max_missing_months may be at most half of the season")
        return self


class ReportCardSettings(Section):
    """The environment report card."""

    series: dict[str, GradedSeries] = {}
    """By name. Those of `inputs.soi` and `inputs.rainfall` are `soi` and `rainfall`."""
    other_series: Literal["grade", "ignore"] = "grade"
    """For the series that are not named there. They are graded by fishing year."""
    year: Year | None = None
    """The year to grade. By default the assessment year, or else the last with a value."""
    baseline: Years | None = None
    """Anomalies are from the mean of these years. By default, all before the graded one."""
    trend_from: Year | None = None
    """The first year of the trends. By default, each series' own."""
    min_years: Span = Field(default=10, ge=5)
    """A baseline, a grade and a trend each need so many years."""
    very_share: float = Field(default=0.1, gt=0, lt=0.5)
    """A year is very low or very high within this share of either end of the record."""
    unusual_share: float = Field(default=0.3, gt=0, lt=0.5)
    """It is low or high within this share."""
    interval_level: float = Field(default=0.95, gt=0, lt=1)
    """Of the trends' intervals."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.very_share >= self.unusual_share:
            raise ValueError("very_share must be less than unusual_share")
        if self.baseline and self.baseline.last - self.baseline.first + 1 < self.min_years:
            raise ValueError("the baseline is shorter than min_years")
        if self.other_series == "ignore" and not self.series:
            raise ValueError("with other_series: ignore, name some series")
        return self

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError unless the study has what this section needs."""
        if not (fishery.inputs.environment or fishery.inputs.soi or fishery.inputs.rainfall):
            raise Fault(
                '"environment" needs inputs.environment, inputs.soi or inputs.rainfall',
                "inputs.environment",
            )
