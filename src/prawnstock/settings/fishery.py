"""A whole fishery's settings, and the rules that tie its sections together."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, field_validator, model_validator

from prawnstock.settings.advice import (
    AdviceSettings,
    ComparisonSettings,
    ConfidentialitySettings,
    ReportSettings,
)
from prawnstock.settings.assessment import AssessmentSettings, BiologySettings
from prawnstock.settings.banana import BananaSettings, InSeasonTriggerSettings
from prawnstock.settings.base import Name, Section, Year
from prawnstock.settings.delay import DelayDifferenceSettings, TriggerStrategySettings
from prawnstock.settings.economics import BioEconomicSettings, ThresholdSettings
from prawnstock.settings.environment import EnvironmentSettings
from prawnstock.settings.growth import LengthGrowthSettings
from prawnstock.settings.inputs import IngestSettings, Inputs, ReconcileSettings, Species
from prawnstock.settings.mse import MseSettings
from prawnstock.settings.overrides import overridden
from prawnstock.settings.power import IndicesSettings, PowerReviewSettings
from prawnstock.settings.regional import RegionalSettings
from prawnstock.settings.schaefer import BiomassDynamicsSettings
from prawnstock.settings.scrutiny import (
    DiagnosticsSettings,
    IndicatorSettings,
    LowDataSettings,
    SelfTestSettings,
    UncertaintySettings,
)
from prawnstock.settings.sizes import SizeStructuredSettings
from prawnstock.settings.split import POSITION_AND_TIME, SplitReviewSettings, variables_in
from prawnstock.settings.stages import (
    CpueSettings,
    PowerSettings,
    SplitSettings,
    SufficiencySettings,
)
from prawnstock.settings.surveys import SurveyIndexSettings
from prawnstock.settings.ties import check_sized_study
from prawnstock.wording import nearest

FISHERY_NAME = r"[A-Za-z0-9][A-Za-z0-9_-]*"
# Sections that examine or show the results, and do not change them.
PRESENTATION_SECTIONS = (
    "split_review",
    "power_review",
    "indices",
    "diagnostics",
    "sensitivities",
    "uncertainty",
    "self_test",
    "low_data",
    "indicators",
    "mse",
    "thresholds",
    "in_season_trigger",
    "regional",
    "environment",
    "comparison",
    "report",
)
# What a sensitivity may change, and what its tables call the unchanged study.
_VARIABLE = (
    "calendar",
    "reconcile",
    "sufficiency",
    "split",
    "power",
    "cpue",
    "biology",
    "assessment",
    "advice",
    "size_structured",
    "biomass_dynamics",
    "bio_economics",
    "banana",
    "survey_indices",
    "growth",
)
BASE_CASE = "base"


def setting_at(settings: Mapping[str, Any], key: str) -> Any:
    """The value of a dotted key in `Fishery.plain()`; None if its section is absent."""
    value: Any = settings
    for name in key.split("."):
        value = None if value is None else value.get(name)
    return value


# The sections that each stage builds on.
_NEEDS = {
    "cpue": ["power", "sufficiency"],
    "assessment": ["cpue", "biology"],
    "advice": ["assessment"],
    "triggers": ["delay_difference", "cpue"],
    "size_structured": ["split", "cpue"],
    "bio_economics": ["size_structured"],
    "comparison": ["advice"],
}


class StudySettings(Section):
    """config/config.yaml."""

    fisheries: list[Annotated[str, Field(pattern=f"^{FISHERY_NAME}$")]] = Field(min_length=1)
    """Each is described in config/fisheries/<name>.yaml."""
    parts: dict[
        Literal["mse", "closed_loop", "self_test"], Annotated[int, Field(ge=1, le=1000)]
    ] = {}
    """How many jobs share a long stage. Its results do not depend on this."""
    share_imports: bool = True
    """Whether the jobs of a local run on Linux are forked from one process, which imports each
    library once. It is quicker, and gives the same results."""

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
    periods_per_year: Literal[1, 2, 3, 4, 6, 12, 52] = 4
    """Periods are equal runs of calendar months, or the weeks of `inputs.fleets`."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.assessment_year is not None and self.assessment_year <= self.first_year:
            raise ValueError("assessment_year must come after first_year")
        return self


class Fishery(Section):
    """config/fisheries/<name>.yaml. A stage exists if its section is present.

    A review is left out with the stage that it reviews.
    """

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
    split_review: SplitReviewSettings | None = None
    """A comparison of species-split models, with maps."""
    power: PowerSettings | None = None
    """Fishing power."""
    power_review: PowerReviewSettings | None = None
    """The drivers of fishing power, and other series."""
    indices: IndicesSettings | None = None
    """Conventional indices, to set beside the one that is assessed."""
    cpue: CpueSettings | None = None
    """The abundance index."""
    biology: BiologySettings | None = None
    """Growth, mortality and spawning."""
    assessment: AssessmentSettings | None = None
    """The production model."""
    advice: AdviceSettings | None = None
    """The harvest strategy."""
    delay_difference: DelayDifferenceSettings | None = None
    """Instead of `biology` and `assessment`: the delay-difference model."""
    triggers: TriggerStrategySettings | None = None
    """Instead of `advice`: that model's harvest strategy."""
    size_structured: SizeStructuredSettings | None = None
    """Instead of `biology` and `assessment`: the size-structured model, of both species."""
    biomass_dynamics: BiomassDynamicsSettings | None = None
    """A Bayesian Schaefer model, of that fishery's bycatch or of one stock."""
    bio_economics: BioEconomicSettings | None = None
    """Instead of `advice`: the TAE that gives those stocks' maximum economic yield."""
    thresholds: ThresholdSettings | None = None
    """That TAE under other limits on effort."""
    banana: BananaSettings | None = None
    """The depletion of banana prawns within their season."""
    in_season_trigger: InSeasonTriggerSettings | None = None
    """The catch rate that ends a season early."""
    survey_indices: SurveyIndexSettings | None = None
    """Stratified indices from survey trawls."""
    growth: LengthGrowthSettings | None = None
    """Growth curves from length frequencies."""
    regional: RegionalSettings | None = None
    """A delay-difference model by region, with environmental drivers."""
    environment: EnvironmentSettings | None = None
    """The environment report card."""
    diagnostics: DiagnosticsSettings | None = None
    """Checks of the fit."""
    sensitivities: dict[Name, Annotated[dict[str, Any], Field(min_length=1)]] | None = None
    """Cases by name, each with the settings that it changes, as `{biology.steepness: 0.5}`."""
    uncertainty: UncertaintySettings | None = None
    """Calibrated intervals and the decision table."""
    self_test: SelfTestSettings | None = None
    """The coverage of the intervals, by simulation."""
    low_data: LowDataSettings | None = None
    """The study of years with few boat days."""
    indicators: IndicatorSettings | None = None
    """Climate, in-season catch rates and size grades."""
    mse: MseSettings | None = None
    """The evaluation of harvest strategies."""
    comparison: ComparisonSettings | None = None
    """A comparison with published figures."""
    confidentiality: ConfidentialitySettings = ConfidentialitySettings()
    """What the report withholds."""
    report: ReportSettings | None = None
    """The report."""

    def plain(self) -> dict[str, Any]:
        """Every setting, defaults included, as JSON values."""
        return self.model_dump(mode="json")

    @property
    def advises(self) -> bool:
        """Whether it has a harvest strategy of any kind."""
        return bool(self.advice or self.triggers or self.bio_economics)

    @property
    def _methods(self) -> list[Any]:
        """Its sections that check their own place in the study."""
        sections = [self.banana, self.in_season_trigger, self.survey_indices, self.growth]
        return [s for s in (*sections, self.regional, self.environment) if s]

    def with_changes(self, changes: Mapping[str, Any]) -> "Fishery":
        """The calculation alone, without its reviews, with some dotted keys changed."""
        values = self.plain() | dict.fromkeys(PRESENTATION_SECTIONS)
        return Fishery.model_validate(overridden(values, changes))

    def absent_sections(self, changes: Mapping[str, Any]) -> list[str]:
        """The sections that these dotted keys would change, and that the study lacks."""
        return [s for s in (key.partition(".")[0] for key in changes) if getattr(self, s) is None]

    @model_validator(mode="after")
    def _stages_have_their_sections(self) -> Self:
        for stage, needs in _NEEDS.items():
            for need in needs:
                if getattr(self, stage) and not getattr(self, need):
                    raise ValueError(f'"{stage}" needs the section "{need}"')
        inputs = self.inputs
        if inputs.logbook or inputs.boat_days:
            for stage in ("split", "power"):
                if getattr(self, stage) and not self.sufficiency:
                    raise ValueError(f'"{stage}" needs the section "sufficiency"')
        elif self.sufficiency:
            raise ValueError('"sufficiency" needs inputs.logbook or inputs.boat_days')
        elif self.split and not self.split_review:
            raise ValueError('without a logbook to split, "split" needs the section "split_review"')
        reviewed = (self.split and self.split_review) or (
            self.power and (self.power_review or self.indices)
        )
        fitted = self.delay_difference or self.size_structured or self.biomass_dynamics
        if self.report and not (
            self.advice or fitted or reviewed or self.indicators or self._methods
        ):
            raise ValueError('"report" needs the section "advice", or a review to show')
        return self

    @model_validator(mode="after")
    def _methods_are_whole(self) -> Self:
        for section in self._methods:
            section.check_in(self)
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
        countable = inputs.logbook or (inputs.records and not inputs.boat_days)
        if self.confidentiality.min_vessels > 1 and not countable:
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
        if self.power and self.power.terms and not (inputs.logbook or inputs.records):
            raise ValueError("power.terms needs inputs.logbook or inputs.records")
        if self.power and inputs.records and not self.power.terms:
            raise ValueError("inputs.records has no use beside inputs.fishing_power")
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
        by_month = inputs.logbook or (inputs.catch and self.calendar.periods_per_year == 12)
        if self.mse and self.advice and not by_month:
            raise ValueError('"mse" needs a logbook, or catch and effort by month')
        if bool(inputs.soi) != bool(inputs.rainfall):
            raise ValueError("inputs.soi and inputs.rainfall go together")
        if self.comparison and not inputs.published:
            raise ValueError('"comparison" needs inputs.published')
        return self

    @model_validator(mode="after")
    def _delay_difference_is_whole(self) -> Self:
        inputs, model, periods = self.inputs, self.delay_difference, self.calendar.periods_per_year
        if periods == 52 and not inputs.fleets:
            raise ValueError("calendar.periods_per_year: weeks need inputs.fleets")
        if inputs.coverage and (self.assessment or self.size_structured):
            raise ValueError('only "delay_difference" raises the catch by inputs.coverage')
        if not model:
            return self
        if self.assessment:
            raise ValueError('give only one of "assessment" and "delay_difference"')
        if not (self.cpue or inputs.fleets) or inputs.annual_catch or periods < 4:
            raise ValueError(
                '"delay_difference" needs "cpue" or inputs.fleets, with four periods a year or more'
            )
        if model.yields.spawning and len(model.yields.spawning) != periods:
            raise ValueError(f"delay_difference.yields.spawning needs {periods} values")
        kinds = inputs.logbook.covariates if inputs.logbook else {}
        for name in self.triggers.other_catch_t if self.triggers else ():
            if kinds.get(name) != "kg":
                raise ValueError(
                    f'triggers.other_catch_t: give "{name}" the type kg in '
                    f"inputs.logbook.covariates"
                )
        return self

    @model_validator(mode="after")
    def _sized_study_is_whole(self) -> Self:
        if self.size_structured and (self.assessment or self.delay_difference):
            raise ValueError(
                'give only one of "assessment", "delay_difference" and "size_structured"'
            )
        check_sized_study(
            self.inputs,
            self.species,
            self.size_structured,
            self.biomass_dynamics,
            self.bio_economics,
            self.thresholds,
        )
        if self.thresholds and BASE_CASE in self.thresholds.scenarios:
            raise ValueError(
                f"thresholds.scenarios.{BASE_CASE}: that is the name of the study's own limits"
            )
        return self

    @model_validator(mode="after")
    def _split_variables_exist(self) -> Self:
        if not (self.split and (cells := self.inputs.grid or self.inputs.species_samples)):
            return self
        known = [
            *POSITION_AND_TIME,
            *(n for n, kind in cells.covariates.items() if kind == "number"),
        ]
        home = "grid" if self.inputs.grid else "species_samples"
        wanted = {"split.model" if self.split.model else "split.terms": self.split.terms_in_use}
        if self.split_review:
            for model in self.split_review.models:
                wanted[f"split_review.models, {model}"] = self.split.terms_of(model)
        for key, terms in wanted.items():
            for name in variables_in(terms):
                if name not in known:
                    raise ValueError(
                        f'{key}: "{name}" is not a number in inputs.{home}.covariates. '
                        + nearest(name, known)
                    )
        return self

    @model_validator(mode="after")
    def _catch_models_are_whole(self) -> Self:
        if not self.power:
            return self
        others = self.power_review.series if self.power_review else {}
        if (others or self.indices) and not (self.inputs.logbook or self.inputs.records):
            raise ValueError("a catch-rate model needs inputs.logbook or inputs.records")
        if self.indices and not (self.indices.terms or self.power.terms):
            raise ValueError("give indices.terms, since there are no power.terms")
        kinds = self.inputs.grid.covariates if self.inputs.grid else {}
        regions = ["region", *(name for name, kind in kinds.items() if kind == "category")]
        if self.indices and self.indices.by not in regions:
            raise ValueError(
                f'indices.by: "{self.indices.by}" is not a category of the grid. '
                f"{nearest(self.indices.by, regions)}"
            )
        if not (self.power.applied or self.sufficiency):
            raise ValueError("power.applied has no use in a study with no CPUE to assess")
        models = {"power": self.power}
        for name, other in others.items():
            key = f"power_review.series.{name}"
            try:
                models[key] = other.applied_to(self.power)
            except ValidationError as error:
                raise ValueError(f"{key}: {error.errors()[0]['ctx']['error']}") from None
            if not models[key].terms:
                raise ValueError(f"{key} needs terms, since there are no power.terms")
        kinds = self.inputs.logbook.covariates if self.inputs.logbook else {}
        for key, model in models.items():
            for name in re.findall(r"\w+", model.catch):
                if kinds.get(name, "kg") != "kg":
                    raise ValueError(
                        f'{key}.catch: give "{name}" the type kg in inputs.logbook.covariates'
                    )
            unsplit = self.inputs.records or (model is self.power and not self.split)
            if unsplit and (model.strategy != "all" or "other_kg" in model.catch):
                raise ValueError(f'{key}: a strategy or a second species needs the section "split"')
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

    @model_validator(mode="after")
    def _sensitivities_are_studies(self) -> Self:
        for name, changes in (self.sensitivities or {}).items():
            place = f"sensitivities.{name}"
            if name == BASE_CASE:
                raise ValueError(f"{place}: that is the name of the unchanged study")
            for key in changes:
                if key.partition(".")[0] not in _VARIABLE or key == "calendar.periods_per_year":
                    raise ValueError(
                        f'{place}: "{key}" cannot be changed. '
                        f"{nearest(key.partition('.')[0], _VARIABLE)}"
                    )
            if not (self.advice or self.bio_economics) or self.absent_sections(changes):
                continue
            try:
                if not self.with_changes(changes).advises:
                    raise ValueError("a case must keep every stage up to the advice")
            except ValidationError as error:
                fault = error.errors()[0]
                key = ".".join(map(str, fault["loc"]))
                raise ValueError(
                    f"{place}, {key}: {fault['msg'].removeprefix('Value error, ')}"
                ) from None
            except ValueError as error:
                raise ValueError(f"{place}: {error}") from None
        return self
