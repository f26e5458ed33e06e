"""Settings of the management strategy evaluation (Blamey et al. 2020)."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from prawnstock.settings.base import (
    Name,
    NotNegative,
    Period,
    Positive,
    Proportion,
    Seasons,
    Section,
    Year,
    Years,
)
from prawnstock.settings.scrutiny import EnvironmentSettings, Seed
from prawnstock.wording import nearest

POOLED, BASE = "all", "base"


class OperatingModel(Section):
    """One account of how the stock behaves."""

    climate: Literal[
        "none", "soi_on_recruitment", "soi_on_catchability", "soi_and_rain_on_recruitment"
    ] = "none"
    """The effect that is estimated."""
    steepness: Annotated[float, Field(gt=0.2, lt=1)] | None = None
    """By default, the assessment's."""
    recruitment_sigma: Positive | None = None
    """By default, the assessment's."""


def _reference_set() -> dict[str, OperatingModel]:
    return {
        "OM1": OperatingModel(),
        "OM2": OperatingModel(climate="soi_on_recruitment"),
        "OM3": OperatingModel(climate="soi_on_catchability"),
        "OM4": OperatingModel(climate="soi_and_rain_on_recruitment", recruitment_sigma=0.6),
        "OM5": OperatingModel(steepness=0.4),
        "OM6": OperatingModel(recruitment_sigma=0.6),
    }


class OperatingSettings(Section):
    """The monthly models that stand for the true stock."""

    models: dict[Name, OperatingModel] = Field(default_factory=_reference_set, min_length=1)
    """By default the report's six, OM1 to OM6."""
    natural_mortality_per_month: Annotated[float, Field(gt=0, lt=4)] | None = None
    """By default, four times the assessment's weekly rate."""
    min_boat_days: Positive = 5
    """The days that a month needs before its CPUE is fitted."""
    min_sigma: NotNegative = 0.25
    """A floor for the standard deviation of the CPUE residuals."""
    reference_from: Year | None = None
    """Each model's BMEY is its mean spawning biomass from this year on. By default, that of
    `advice.reference_years`."""
    pattern_years: Years | None = None
    """Future effort is shared among months as in these years, and meets the last one's
    availability. By default, the last five in which every season was fished."""
    climate: EnvironmentSettings = EnvironmentSettings()
    """What counts as El Niño, and as a dry year."""

    @model_validator(mode="after")
    def _no_clash(self) -> Self:
        if POOLED in self.models:
            raise ValueError(f'"{POOLED}" names the pooled models: choose another name')
        return self


class HarvestRule(Section):
    """A rule. Each closes the fishery for a year after two years in a row below its limit."""

    extends: Name | None = None
    """A standard rule whose settings this one starts with."""
    limit_over_msy: Proportion | None = None
    """The limit. By default, that of `advice`; 0 never closes."""
    hockey_stick: bool = False
    """Whether effort falls with last year's biomass below BMSY, as in `advice`."""
    closed_months: list[Period] = []
    """Months that are always closed."""
    moves_effort: bool = True
    """Whether their effort goes to the open months."""
    el_nino_closes: list[Period] = []
    """Months that are closed in an El Niño year. Their effort is lost."""
    trigger_kg_per_day: NotNegative = 0.0
    """After a month with a lower catch rate, the rest of that season is closed."""
    max_boat_days: Positive | None = None
    """A limit on the planned effort, before any El Niño closure or `function` acts on it."""
    function: Annotated[str, Field(pattern=r"^.+\.py:\w+$")] | None = None
    """A Python function that scales each year's effort, as `rules/mine.py:effort`."""

    @model_serializer(mode="wrap")
    def _without_what_it_inherits(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """Written out, a default would replace the inherited value when it is read again."""
        return {
            k: v for k, v in dump(self).items() if not self.extends or k in self.model_fields_set
        }


class Sensitivity(Section):
    """A future that differs from the base case."""

    season_factors: list[NotNegative] | None = None
    """For each season, a factor on its fishing."""
    f_factor: NotNegative = 1.0
    """On all fishing."""
    implementation_factor: NotNegative = 1.0
    """On the standard deviation of the implementation error."""
    power_factor: NotNegative = 1.0
    """On the rise in fishing power."""
    recruitment_factor: NotNegative = 1.0
    """On σR. Mean recruitment stays the same."""
    repeats_below: float | None = None
    """A recruitment deviation below this is repeated in the next year."""
    delay: Literal["none", "when_due", "always"] = "none"
    """After a year of low CPUE there is no closure, and fishing and its error are doubled: if a
    closure was due, or always."""
    el_nino_factor: NotNegative = 1.0
    """On the climate's effect on recruitment in El Niño years."""


def _table_2(seasons: int) -> dict[str, Sensitivity]:
    return {
        "S1": Sensitivity(season_factors=[1.5, *[0.0] * (seasons - 1)], implementation_factor=2),
        "S2": Sensitivity(f_factor=2),
        "S3": Sensitivity(power_factor=2),
        "S4": Sensitivity(implementation_factor=2),
        "S5": Sensitivity(recruitment_factor=1.5),
        "S6": Sensitivity(repeats_below=-0.6),
        "S7": Sensitivity(delay="when_due"),
        "S7b": Sensitivity(delay="always"),
        "S8": Sensitivity(repeats_below=-0.6, delay="when_due"),
        "S9": Sensitivity(el_nino_factor=1.5),
    }


STANDARD_RULES = ["HCR1", "HCR2", "HCR3", "HCR4", "HCR5", "HCR2_hockey_stick"]
STANDARD_SENSITIVITIES = ["S1", "S2", "S3", "S4", "S5", "S6", "S7", "S7b", "S8", "S9"]


class ClosedLoopSettings(Section):
    """The evaluation in which the assessment itself sets each year's effort."""

    rule: Name = "HCR2_hockey_stick"
    """Its closures and triggers apply, and it is the shortcut that the loop is set beside."""
    replicates: Annotated[int, Field(ge=2)] | None = None
    """By default, those of `mse`."""
    observation_sigma: NotNegative | None = None
    """Of each period's CPUE. By default, each operating model's own estimate."""


class MseSettings(Section):
    """The strategy evaluation."""

    seasons: Seasons
    """The first and last month of each season."""
    operating: OperatingSettings = OperatingSettings()
    """The operating models."""
    weights: dict[Name, NotNegative] = {}
    """Of operating models in the pooled results. One that is not listed has 1."""
    standard_rules: list[Name] = STANDARD_RULES
    """Those of the report to evaluate."""
    rules: dict[Name, HarvestRule] = {}
    """Further rules, by name."""
    standard_sensitivities: list[Name] = STANDARD_SENSITIVITIES
    """Those of the report's Table 2 to run."""
    sensitivities: dict[Name, Sensitivity] = {}
    """Further ones, by name."""
    replicates: int = Field(default=200, ge=2)
    """For each operating model."""
    years: int = Field(default=20, ge=2, le=200)
    """Of each projection."""
    seed: Seed = 1
    """Every model, rule and sensitivity has the same random numbers."""
    implementation_sigma: NotNegative = 0.2
    """Of a year's fishing against what was planned."""
    cpue_sigma: NotNegative = 0.05
    """Of a year's observed catch rates."""
    low_cpue_sigma: NotNegative = 0.2
    """The same where they are low."""
    low_cpue_kg: NotNegative = 400.0
    """A boat day's catch that counts as low."""
    power_rise: NotNegative = 1.5
    """What is added to relative fishing power, evenly over the projection."""
    climate_years: Years | None = None
    """The years that future climates are drawn from. By default, all with records."""
    late_months: list[Period] = [8, 9, 10]
    """The months of the statistic `late_cpue`."""
    acceptable_risk: Proportion = 0.1
    """The policy test: the largest share of years that may be below BLIM."""
    published_findings: str = ""
    """If not empty, the report sets the results beside those for Redleg prawns, with this text."""
    closed_loop: ClosedLoopSettings = ClosedLoopSettings()
    """For the target `closed_loop`, which `all` does not run."""

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        extended = [rule.extends for rule in self.rules.values() if rule.extends]
        for what, names, known in [
            ("rule", [*self.standard_rules, *extended], STANDARD_RULES),
            ("rule", [self.closed_loop.rule], [*STANDARD_RULES, *self.rules]),
            ("sensitivity", self.standard_sensitivities, STANDARD_SENSITIVITIES),
            ("operating model", list(self.weights), list(self.operating.models)),
        ]:
            for name in set(names) - set(known):
                raise ValueError(f'there is no {what} "{name}". {nearest(name.upper(), known)}')
        for name in {*self.rules} & {*STANDARD_RULES} | {*self.sensitivities} & {
            BASE,
            *STANDARD_SENSITIVITIES,
        }:
            raise ValueError(f'"{name}" is built in: give yours another name')
        if not (self.standard_rules or self.rules):
            raise ValueError("there is no rule to evaluate")
        if not any(self.weights.get(name, 1) for name in self.operating.models):
            raise ValueError("every weight is zero")
        for name, case in self.sensitivities.items():
            if case.season_factors is not None and len(case.season_factors) != len(self.seasons):
                raise ValueError(f"sensitivities.{name}.season_factors needs one for each season")
        return self

    def rule(self, name: str) -> HarvestRule:
        """A standard rule or one of `rules`, with what it inherits."""
        if name in self.rules:
            own = self.rules[name]
            inherited = self.rule(own.extends) if own.extends else HarvestRule()
            return inherited.model_copy(update=own.model_dump(exclude_unset=True))
        first_season = list(range(self.seasons[0][0], self.seasons[0][1] + 1))
        return {
            "HCR1": HarvestRule(),
            "HCR2": HarvestRule(closed_months=first_season),
            "HCR3": HarvestRule(el_nino_closes=first_season),
            "HCR4": HarvestRule(trigger_kg_per_day=500),
            "HCR5": HarvestRule(limit_over_msy=0.6),
            "HCR2_hockey_stick": HarvestRule(closed_months=first_season, hockey_stick=True),
        }[name]

    @property
    def all_rules(self) -> dict[str, HarvestRule]:
        return {name: self.rule(name) for name in [*self.standard_rules, *self.rules]}

    @property
    def all_sensitivities(self) -> dict[str, Sensitivity]:
        standard = _table_2(len(self.seasons))
        return {
            BASE: Sensitivity(),
            **{name: standard[name] for name in self.standard_sensitivities},
            **self.sensitivities,
        }

    def code_files(self) -> list[str]:
        """The files of the rules' functions."""
        return sorted(
            {rule.function.rpartition(":")[0] for rule in self.rules.values() if rule.function}
        )
