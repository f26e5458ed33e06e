"""Settings of the report."""

from pydantic import Field

from prawnstock.engine.settings.base import Period, Positive, Section, Year
from prawnstock.engine.settings.counts import Span


class ReportSettings(Section):
    """The report."""

    recent_years: Span = Field(default=11, ge=2)
    """How many years the figures of recent fishing show."""
    cpue_months: list[Period] = Field(default=list(range(1, 13)), min_length=1)
    """The months of the figure of recent nominal CPUE."""
    cpue_average_period: Period | None = None
    """The period whose long-term average that figure shows. By default, the whole year."""
    cpue_average_from: Year | None = None
    """The average runs from this year to the one before the assessment year."""
    poor_below_bmey: Positive = 0.8
    """The table of recent years marks as poor those with less than this share of BMEY."""
