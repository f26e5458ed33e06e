"""A whole fishery's settings."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, ValidationInfo, field_validator, model_validator

from prawnstock.settings.advice import (
    AdviceSettings,
    ComparisonSettings,
    ConfidentialitySettings,
    ReportSettings,
)
from prawnstock.settings.assessment import AssessmentSettings, BiologySettings
from prawnstock.settings.banana import BananaSettings, InSeasonTriggerSettings
from prawnstock.settings.base import Name, Section, Year
from prawnstock.settings.bycatch_ties import check_bycatch_groups
from prawnstock.settings.delay import DelayDifferenceSettings, TriggerStrategySettings
from prawnstock.settings.economics import BioEconomicSettings, ThresholdSettings
from prawnstock.settings.environment import ReportCardSettings
from prawnstock.settings.growth import LengthGrowthSettings
from prawnstock.settings.inputs import IngestSettings, Inputs, ReconcileSettings, Species
from prawnstock.settings.mse import MseSettings
from prawnstock.settings.overrides import overridden
from prawnstock.settings.power import IndicesSettings, PowerReviewSettings
from prawnstock.settings.regional import RegionalSettings
from prawnstock.settings.replay import ReplaySettings
from prawnstock.settings.schaefer import BiomassDynamicsSettings
from prawnstock.settings.scrutiny import (
    DiagnosticsSettings,
    IndicatorSettings,
    LowDataSettings,
    SelfTestSettings,
    UncertaintySettings,
)
from prawnstock.settings.sizes import SizeStructuredSettings
from prawnstock.settings.split import SplitReviewSettings
from prawnstock.settings.stages import (
    CpueSettings,
    PowerSettings,
    SplitSettings,
    SufficiencySettings,
)
from prawnstock.settings.surveys import SurveyIndexSettings
from prawnstock.settings.ties import BASE_CASE, check_ties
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
# What a sensitivity may change.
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
    "replay",
    "size_structured",
    "biomass_dynamics",
    "bio_economics",
    "banana",
    "survey_indices",
    "growth",
)


def setting_at(settings: Mapping[str, Any], key: str) -> Any:
    """The value of a dotted key in `Fishery.plain()`; None if its section is absent."""
    value: Any = settings
    for name in key.split("."):
        value = None if value is None else value.get(name)
    return value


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
    """The last year of data to use. By default, the last year of the logbook or catch table,
    and banana prawn seasons, length frequencies and surveys are then used to their own ends."""
    periods_per_year: Literal[1, 2, 3, 4, 6, 12, 52] = 4
    """Periods are equal runs of calendar months, or the weeks of `inputs.fleets`."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.assessment_year is not None and self.assessment_year <= self.first_year:
            raise ValueError("assessment_year must come after first_year")
        return self


class Fishery(Section):
    """config/fisheries/<name>.yaml. A stage exists if its section is present.

    A review is left out with the stage that it reviews, and `prawnstock check` then says so.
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
    replay: ReplaySettings | None = None
    """Another program's estimates, through that model and strategy with no fit."""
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
    environment: ReportCardSettings | None = None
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

    def without_draws(self) -> "Fishery":
        """For a repeat whose intervals are not shown, and would take most of its time."""
        return self.with_changes({"bio_economics.draws.count": 0}) if self.bio_economics else self

    def with_changes(self, changes: Mapping[str, Any]) -> "Fishery":
        """The calculation alone, without its reviews, with some dotted keys changed."""
        values = self.plain() | dict.fromkeys(PRESENTATION_SECTIONS)
        return Fishery.model_validate(overridden(values, changes))

    def absent_sections(self, changes: Mapping[str, Any]) -> list[str]:
        """The sections that these dotted keys would change, and that the study lacks."""
        return [s for s in (key.partition(".")[0] for key in changes) if getattr(self, s) is None]

    @field_validator("in_season_trigger")
    @classmethod
    def _trigger_counts_all_catches(
        cls, trigger: InSeasonTriggerSettings | None, info: ValidationInfo
    ) -> InSeasonTriggerSettings | None:
        logbook = info.data["inputs"].logbook if "inputs" in info.data else None
        return trigger.for_logbook(logbook.covariates) if trigger and logbook else trigger

    @model_validator(mode="after")
    def _sections_agree(self) -> Self:
        check_bycatch_groups(self.inputs, self.species, self.split)
        check_ties(self)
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
