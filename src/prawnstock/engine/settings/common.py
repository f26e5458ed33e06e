"""The settings that most methods use."""

from collections.abc import Sequence
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.settings.base import Name, Section, Year
from prawnstock.engine.settings.counts import Tally
from prawnstock.engine.wording import period_name


class ConfidentialitySettings(Section):
    """What the report withholds."""

    min_boat_days: float = Field(default=5, ge=0)
    """A cell with fewer boat days, but not none, is withheld."""
    min_vessels: Tally = Field(default=1, ge=1)
    """So is a cell with fewer vessels. It needs a logbook."""
    identifying: list[Name] = []
    """Categories whose labels name vessels or people, besides `vessel` and those with a name such
    as `skipper`, `owner` or `licence_no`."""
    harmless: list[str] = []
    """Labels that may appear in public because they also mean something else, as a vessel that is
    named after a port."""

    def withholds(self, days: Any, vessels: Any) -> Any:
        """Whether cells with these counts are withheld."""
        return (days < self.min_boat_days) | (vessels < self.min_vessels)


class Calendar(Section):
    """The model's years and time step."""

    first_year: Year
    """The stock is taken as unfished at the start of this year."""
    assessment_year: Year | None = None
    """The last year of data to use. By default, the last year of the logbook or catch table,
    and banana prawn seasons, length frequencies and surveys are then used to their own ends."""
    periods_per_year: Literal[1, 2, 3, 4, 6, 12, 52] = 4
    """Periods are equal runs of calendar months, or the weeks of `inputs.fleets`. They count from
    `first_month`."""
    first_month: int = Field(default=1, ge=1, le=12, strict=True)
    """The month in which a fishing year starts. It is named for the calendar year of that month."""
    by_calendar_year: list[
        Literal["catch", "boat_days", "fleets", "abundance", "regional_catch"]
    ] = []
    """The inputs whose `year` and `period` or `week` count from January, and so are to be counted
    again from `first_month`. The others are by fishing year already."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.assessment_year is not None and self.assessment_year <= self.first_year:
            raise ValueError("assessment_year must come after first_year")
        by_period = set(self.by_calendar_year) - {"regional_catch"}
        if by_period and self.fishing_year.periods_before(self.periods_per_year) % 1:
            raise ValueError(
                f"by_calendar_year: first_month {self.first_month} falls within a calendar "
                f"{period_name(self.periods_per_year)}, whose totals cannot be divided between two "
                "fishing years. Give shorter periods, or start the year with a period"
            )
        return self

    @property
    def fishing_year(self) -> FishingYear:
        return FishingYear(self.first_month)

    def check_in(self, fishery: Any) -> None:
        """Raise ValueError unless the study has the inputs that are named."""
        for name in self.by_calendar_year:
            if not getattr(fishery.inputs, name):
                raise ValueError(
                    f"calendar.by_calendar_year names inputs.{name}, which is not given"
                )

    def require_one_each(self, key: str, values: Sequence[object]) -> None:
        """Raise ValueError unless a setting has a value for each period."""
        if len(values) != self.periods_per_year:
            raise ValueError(f"{key} has {len(values)} values for {self.periods_per_year} periods")

    def require_periods(self, key: str, numbers: Sequence[int]) -> None:
        """Raise ValueError if a setting names a period that a year lacks."""
        if (last := max(numbers)) > self.periods_per_year:
            raise ValueError(f"{key} names period {last}, but a year has {self.periods_per_year}")


class Species(Section):
    """The names that begin the catch columns, as in `<group>_kg`."""

    group: Name = "catch"
    """What the logbook records, which may be a mix of two species."""
    target: Name = "target"
    """The species that is assessed."""
    other: Name = "other"
    """The species that is logged with it."""
    bycatch: dict[Name, tuple[Name, Name]] = {}
    """Further groups that the logbook records, each with the two species that it is split into, as
    `{endeavour: [blue_endeavour, red_endeavour]}`."""

    @model_validator(mode="after")
    def _two_species(self) -> Self:
        if self.target == self.other:
            raise ValueError("target and other must differ")
        taken = {self.group, self.target, self.other, "catch", "target", "other"}
        for name in (name for group, pair in self.bycatch.items() for name in (group, *pair)):
            if name in taken:
                raise ValueError(f'bycatch: "{name}" already names a species or a group')
            taken.add(name)
        return self

    @property
    def split_columns(self) -> list[str]:
        """The catches that the split of `bycatch` adds to the logbook, pair by pair."""
        return [f"{name}_kg" for pair in self.bycatch.values() for name in pair]
