"""A whole fishery's settings, and the rules that tie its sections together."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from prawnstock.settings.advice import (
    AdviceSettings,
    ComparisonSettings,
    ConfidentialitySettings,
    ReportSettings,
)
from prawnstock.settings.assessment import AssessmentSettings, BiologySettings
from prawnstock.settings.base import Section, Year
from prawnstock.settings.inputs import IngestSettings, Inputs, ReconcileSettings, Species
from prawnstock.settings.stages import (
    CpueSettings,
    PowerSettings,
    SplitSettings,
    SufficiencySettings,
)
from prawnstock.wording import nearest

FISHERY_NAME = r"[A-Za-z0-9][A-Za-z0-9_-]*"
POSITION_AND_SEASON = ("latitude", "longitude", "day_of_year")


def setting_at(settings: Mapping[str, Any], key: str) -> Any:
    """The value of a dotted key in `Fishery.plain()`; None if its section is absent."""
    value: Any = settings
    for name in key.split("."):
        value = None if value is None else value.get(name)
    return value


# The sections that each stage builds on.
_NEEDS = {
    "split": ["sufficiency"],
    "power": ["sufficiency"],
    "cpue": ["power"],
    "assessment": ["cpue", "biology"],
    "advice": ["assessment"],
    "comparison": ["advice"],
    "report": ["advice"],
}


class StudySettings(Section):
    """config/config.yaml."""

    fisheries: list[Annotated[str, Field(pattern=f"^{FISHERY_NAME}$")]] = Field(min_length=1)
    """Each is described in config/fisheries/<name>.yaml."""

    @field_validator("fisheries", mode="before")
    @classmethod
    def _one_or_many(cls, names: object) -> object:
        return [names] if isinstance(names, str) else names


class Calendar(Section):
    """The model's years and time step."""

    first_year: Year
    """The stock is taken as unfished at the start of this year."""
    assessment_year: Year | None = None
    """The last year of data to use. By default, the last year of the logbook or catch table."""
    periods_per_year: Literal[1, 2, 3, 4, 6, 12] = 4
    """Periods are equal runs of calendar months."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.assessment_year is not None and self.assessment_year <= self.first_year:
            raise ValueError("assessment_year must come after first_year")
        return self


class Fishery(Section):
    """config/fisheries/<name>.yaml. A stage exists if its section is present."""

    title: str
    """The stock and place, as the report names them."""
    simulated: bool = False
    """Marks every artifact, and puts a banner on the report."""
    region: str | None = None
    """The stock's region in the grid or the polygons. Needed with a logbook."""
    species: Species = Species()
    """The names of the species."""
    calendar: Calendar
    """Years and periods."""
    inputs: Inputs
    """The files."""
    ingest: IngestSettings = IngestSettings()
    """How the files are read."""
    reconcile: ReconcileSettings | None = None
    """Checks of the logbook against other records."""
    sufficiency: SufficiencySettings | None = None
    """The data rules."""
    split: SplitSettings | None = None
    """The species split. Without it, all logged catch is of the assessed species."""
    power: PowerSettings | None = None
    """Fishing power."""
    cpue: CpueSettings | None = None
    """The abundance index."""
    biology: BiologySettings | None = None
    """Growth, mortality and spawning."""
    assessment: AssessmentSettings | None = None
    """The production model."""
    advice: AdviceSettings | None = None
    """The harvest strategy."""
    comparison: ComparisonSettings | None = None
    """A comparison with published figures."""
    confidentiality: ConfidentialitySettings = ConfidentialitySettings()
    """What the report withholds."""
    report: ReportSettings | None = None
    """The report."""

    def plain(self) -> dict[str, Any]:
        """Every setting, defaults included, as JSON values."""
        return self.model_dump(mode="json")

    @model_validator(mode="after")
    def _stages_have_their_sections(self) -> Self:
        for stage, needs in _NEEDS.items():
            for need in needs:
                if getattr(self, stage) and not getattr(self, need):
                    raise ValueError(f'"{stage}" needs the section "{need}"')
        return self

    @model_validator(mode="after")
    def _stages_have_their_inputs(self) -> Self:
        inputs = self.inputs
        if inputs.logbook and self.region is None:
            raise ValueError('a logbook needs "region", the name of the stock\'s region')
        if bool(self.reconcile) != bool(inputs.landings or inputs.positions):
            raise ValueError('"reconcile" and inputs.landings or inputs.positions go together')
        if self.reconcile and self.reconcile.scale_to_landings and not inputs.landings:
            raise ValueError("reconcile.scale_to_landings needs inputs.landings")
        if self.confidentiality.min_vessels > 1 and not inputs.logbook:
            raise ValueError("confidentiality.min_vessels needs inputs.logbook, to count vessels")
        if self.split and not inputs.species_samples:
            raise ValueError('"split" needs inputs.species_samples')
        if self.power and inputs.species_samples and not self.split:
            raise ValueError(
                'inputs.species_samples is given without a "split" section, so both species '
                "would be assessed as one: add the section or remove the input"
            )
        if self.power and bool(self.power.terms) == bool(inputs.fishing_power):
            raise ValueError("give exactly one of power.terms and inputs.fishing_power")
        if self.power and self.power.terms and not inputs.logbook:
            raise ValueError("power.terms needs inputs.logbook")
        if self.cpue and bool(self.cpue.catch_sharing) != bool(inputs.annual_catch):
            raise ValueError("cpue.catch_sharing and inputs.annual_catch go together")
        if self.assessment:
            if bool(self.assessment.recruitment.prior_years) != bool(inputs.recruitment_priors):
                raise ValueError(
                    "assessment.recruitment.prior_years and inputs.recruitment_priors go together"
                )
            if inputs.annual_catch and self.assessment.fit_to != "annual_catch":
                raise ValueError(
                    "period CPUE is not known from inputs.annual_catch: "
                    "set assessment.fit_to to annual_catch"
                )
        if self.comparison and not inputs.published:
            raise ValueError('"comparison" needs inputs.published')
        return self

    @model_validator(mode="after")
    def _split_variables_exist(self) -> Self:
        if self.split and self.inputs.grid:
            covariates = self.inputs.grid.covariates
            known = [*POSITION_AND_SEASON, *(n for n in covariates if covariates[n] == "number")]
            for name in self.split.variables:
                if name not in known:
                    raise ValueError(
                        f'split.terms: "{name}" is not a number in inputs.grid.covariates. '
                        + nearest(name, known)
                    )
        return self

    @model_validator(mode="after")
    def _periods_match_the_calendar(self) -> Self:
        periods = self.calendar.periods_per_year
        one_each: list[tuple[str, list]] = []
        chosen: list[tuple[str, list[int]]] = []
        if self.cpue:
            one_each += [("cpue.catch_sharing", b.weights) for b in self.cpue.catch_sharing]
        if self.biology:
            one_each.append(("biology.spawning", self.biology.spawning))
            one_each.append(("biology.growth.age_days", self.biology.growth.age_days))
        if self.assessment:
            blocks = self.assessment.availability
            one_each += [("assessment.availability", block.values) for block in blocks]
            chosen.append(("assessment.recruitment.periods", self.assessment.recruitment.periods))
        if self.advice:
            chosen.append(("advice.open_periods", self.advice.open_periods))
        if self.report and self.report.cpue_average_period:
            chosen.append(("report.cpue_average_period", [self.report.cpue_average_period]))
        for key, values in one_each:
            if len(values) != periods:
                raise ValueError(f"{key} has {len(values)} values for {periods} periods")
        for key, numbers in chosen:
            if max(numbers) > periods:
                raise ValueError(f"{key} names period {max(numbers)}, but a year has {periods}")
        return self

    @model_validator(mode="after")
    def _years_match_the_calendar(self) -> Self:
        first = self.calendar.first_year
        if self.assessment and self.assessment.availability[0].from_year > first:
            raise ValueError(f"assessment.availability must start by {first}, the first year")
        if self.cpue and self.cpue.catch_sharing and self.cpue.catch_sharing[0].from_year > first:
            raise ValueError(f"cpue.catch_sharing must start by {first}, the first year")
        if self.advice and self.advice.reference_years.first < first:
            raise ValueError(f"advice.reference_years starts before {first}, the first year")
        return self
