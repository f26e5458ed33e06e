"""Settings of the indicators."""

from typing import TYPE_CHECKING

from pydantic import Field

from prawnstock.engine.settings.base import Period, Positive, Seasons, Section
from prawnstock.engine.settings.counts import Tally
from prawnstock.inputs.climate.settings import EnvironmentSettings

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


class TriggerSettings(Section):
    """The voluntary trigger: after a month with a low catch rate, the season's fishing stops."""

    kg_per_day: Positive = 500.0
    """The logged catch rate below which a month triggers."""
    min_boat_days: Tally = Field(default=5, ge=1)
    """A month with fewer days cannot trigger."""
    seasons: Seasons = [(1, 12)]
    """The first and last month of each season. By default the fishing year is one season."""


class SeasonRuleSettings(Section):
    """The retired rule, by which a low catch rate closed the next year's first season."""

    kg_per_day: Positive = 390.0
    """The logged catch rate below which it closes."""
    months: list[Period] = Field(default=[8, 9, 10], min_length=1)
    """The months of that rate."""
    min_boat_days: Tally = Field(default=100, ge=0)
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

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError unless its seasons lie within the fishing year."""
        year = fishery.calendar.fishing_year
        year.require_in_order("indicators.trigger.seasons", self.trigger.seasons)
        if fishery.inputs.size_grades:
            year.require_in_order("indicators.grades.season", [self.grades.season])


def defaults(fishery: "Fishery") -> dict[str, list[tuple[int, int]]]:
    whole = [fishery.calendar.fishing_year.whole]
    return {"indicators.trigger.seasons": whole} if fishery.indicators else {}
