"""Settings of the in-season trigger."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Self

from pydantic import AfterValidator, Field, ValidationInfo, model_validator

from prawnstock.engine.settings.base import MonthDay, Name, Positive, Section, Week, Year
from prawnstock.engine.settings.counts import Tally
from prawnstock.engine.settings.faults import Fault

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery

_NO_LEAP_DAY = "only a leap year in opened may open on 02-29"


class InSeasonTriggerSettings(Section):
    """The catch rate, in some weeks of the main logbook's season, that ends it early."""

    kg_per_day: Positive
    """The trigger fires if the catch over the boat days of those weeks is under this."""
    weeks: tuple[Week, Week]
    """The first and last of them. Week 1 is the seven days from the opening."""
    opens: MonthDay
    """The season's first day, such as "08-01"."""
    opened: dict[Year, MonthDay] = {}
    """The first day in each fishing year that differed."""
    from_year: Year | None = None
    """The first year to read. By default, `calendar.first_year`."""
    also: list[Name] = []
    """Covariates of the logbook, of type `kg`, whose catch counts too. If it is not given, they all
    do: list them if any is not prawns, or give `[]` for the main catch alone."""
    min_boat_days: Tally = Field(default=1, ge=1)
    """With fewer in those weeks, the trigger is not read."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.weeks[1] < self.weeks[0]:
            raise ValueError("weeks: give the first week, then the last")
        if len(set(self.also)) < len(self.also):
            raise ValueError("also: name each column once")
        if self.opens == "02-29":
            raise ValueError(_NO_LEAP_DAY)
        return self

    def for_logbook(self, covariates: Mapping[str, str]) -> Self:
        """With every logged catch in `also`, unless that was given."""
        if "also" in self.model_fields_set:
            return self
        catches = [name for name, kind in covariates.items() if kind == "kg"]
        return self.model_copy(update={"also": catches})

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError unless the study has what this section needs."""
        if not (logbook := fishery.inputs.logbook):
            raise Fault('"in_season_trigger" needs inputs.logbook', "inputs.logbook")
        for year, day in self.opened.items():
            try:
                fishery.calendar.fishing_year.date_in(year, day)
            except ValueError:
                raise ValueError(f"in_season_trigger: {_NO_LEAP_DAY}") from None
        for name in self.also:
            if name in fishery.species.split_columns:
                raise ValueError(
                    f"in_season_trigger.also: the trigger reads the catch as logged, so name the "
                    f'group of "{name}"'
                )
            if logbook.covariates.get(name) != "kg":
                raise ValueError(
                    f'in_season_trigger.also: give "{name}" the type kg in '
                    "inputs.logbook.covariates"
                )


def _counting_all_catches(
    trigger: InSeasonTriggerSettings, info: ValidationInfo
) -> InSeasonTriggerSettings:
    inputs = (info.data or {}).get("inputs")
    return trigger.for_logbook(inputs.logbook.covariates) if inputs and inputs.logbook else trigger


WithinStudy = Annotated[InSeasonTriggerSettings, AfterValidator(_counting_all_catches)]
