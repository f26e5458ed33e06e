"""Settings of the management strategy evaluation (Blamey et al. 2020)."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from prawnstock.engine.fishing_year import FishingYear, months_from
from prawnstock.engine.schemas.names import POOLED
from prawnstock.engine.settings.base import (
    Name,
    NotNegative,
    Period,
    Positive,
    Proportion,
    Seasons,
    Section,
    Seed,
    Year,
    Years,
    require_rising,
)
from prawnstock.engine.settings.counts import MOST_IN_ALL, Replicates, require_product
from prawnstock.engine.wording import listed, nearest
from prawnstock.inputs.climate.settings import EnvironmentSettings, january_is_within
from prawnstock.stocks.production.settings import AvailabilityBlock

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


BASE = "base"
# The steepness of a stock that only just replaces itself, and so can bear no fishing.
_NO_RESILIENCE = 0.2


class GivenValues(Section):
    """The size of a model that is not fitted. `inputs.operating_deviations` has its deviations."""

    b_mey_t: Positive | None = None
    """Its BMEY, for which K is solved."""
    k_t: Positive | None = None
    """Or K itself, the annual spawning biomass of the unfished stock."""
    catchability: Positive | None = None
    """q, per standardised boat day. By default it has its closed-form estimate."""

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if (self.b_mey_t is None) == (self.k_t is None):
            raise ValueError("give exactly one of b_mey_t and k_t")
        return self


class OperatingModel(Section):
    """One account of how the stock behaves."""

    climate: Literal[
        "none", "soi_on_recruitment", "soi_on_catchability", "soi_and_rain_on_recruitment"
    ] = "none"
    """What the climate acts on."""
    climate_effect: float | None = Field(default=None, ge=-5, le=5)
    """Fixes that effect, on log recruitment or on log catchability. By default it is estimated."""
    steepness: Annotated[float, Field(gt=0.2, lt=1)] | None = None
    """By default, the assessment's."""
    resilience: Positive | None = None
    """Instead: a factor on how far the assessment's steepness is above 0.2, at which a stock can
    bear no fishing. At 0.5, a steepness of 0.6 becomes 0.4, and one of 0.36 becomes 0.28."""
    recruitment_sigma: Positive | None = None
    """By default, the assessment's."""
    availability: Annotated[list[AvailabilityBlock], Field(min_length=1)] | None = None
    """By the study's periods. By default, the assessment's."""
    given: GivenValues | None = None
    """With these, the model is not fitted but run from values that were estimated elsewhere."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.steepness and self.resilience:
            raise ValueError("give only one of steepness and resilience")
        if self.climate == "none" and self.climate_effect is not None:
            raise ValueError("climate_effect needs a climate to be the effect of")
        if self.given and self.climate != "none" and self.climate_effect is None:
            raise ValueError("a given model is not fitted, so it needs its climate_effect")
        if self.climate == "soi_on_catchability" and (self.climate_effect or 0) > 0:
            raise ValueError(
                "climate_effect is the log of El Niño's factor on catchability, and so at most 0: "
                "for a factor of 0.64, give -0.446"
            )
        if self.availability:
            require_rising([block.from_year for block in self.availability], "availability blocks")
            values = [value for block in self.availability for value in block.values]
            if not any(isinstance(value, float) and value > 0 for value in values):
                raise ValueError("fix at least one availability above 0")
        return self

    def steepness_beside(self, assessed: float) -> float:
        """Its own steepness, in a study whose assessment has this one."""
        if self.resilience is None:
            return self.steepness or assessed
        return round(_NO_RESILIENCE + self.resilience * (assessed - _NO_RESILIENCE), 12)


def _reference_set() -> dict[str, OperatingModel]:
    return {
        "OM1": OperatingModel(),
        "OM2": OperatingModel(climate="soi_on_recruitment"),
        "OM3": OperatingModel(climate="soi_on_catchability"),
        "OM4": OperatingModel(climate="soi_and_rain_on_recruitment", recruitment_sigma=0.6),
        "OM5": OperatingModel(resilience=0.5),
        "OM6": OperatingModel(recruitment_sigma=0.6),
    }


class OperatingSettings(Section):
    """The monthly models that stand for the true stock."""

    models: dict[Name, OperatingModel] = Field(default_factory=_reference_set, min_length=1)
    """By default the report's six, OM1 to OM6."""
    natural_mortality_per_month: Annotated[float, Field(gt=0, lt=4)] | None = None
    """By default, four times the assessment's weekly rate."""
    ages_at: Literal["middle", "start"] = "middle"
    """The month of each period that has the age in `biology.growth.age_days`. With `middle`, a
    period's prawns weigh about what they do in the assessment."""
    recruitment_from_month: Period = 1
    """A year's deviation and climate act on the recruits of the twelve months from this one. By
    default, `calendar.first_month`."""
    future_recruitment: Literal["resampled", "lognormal"] = "resampled"
    """`resampled` draws each model's own past deviations, and solves its target F at their mean.
    `lognormal` draws from σR, about a multiplier of 1."""
    rain_acts_in: Literal["every_el_nino", "dry_el_nino"] = "every_el_nino"
    """The years in which `soi_and_rain_on_recruitment` has an effect."""
    last_year: Year | None = None
    """The models end here, and the projections start after it. By default, the assessment year."""
    month_weights: Annotated[list[NotNegative], Field(min_length=12, max_length=12)] | None = None
    """For `given` models in a study with no monthly records: each period's catch and effort are
    shared among its months in proportion to these, which are listed from January."""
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

    def by_place(self, year: FishingYear) -> Self:
        """With the months counted from the start of the fishing year, as the models count them."""
        changes = {
            "recruitment_from_month": year.place(self.recruitment_from_month),
            "month_weights": self.month_weights and year.in_order(self.month_weights),
        }
        return self.model_copy(update=changes)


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
    moves_effort: Proportion = 1.0
    """The share of their effort that goes to the open months. `true` is 1, and `false` is 0."""
    el_nino_closes: list[Period] = []
    """Months that are closed in an El Niño year. Their effort is lost."""
    trigger_kg_per_day: NotNegative = 0.0
    """After a month with a lower catch rate, the rest of that season is closed."""
    max_boat_days: Positive | None = None
    """A limit on the planned effort, before any El Niño closure or `function` acts on it."""
    function: Annotated[str, Field(pattern=r"^.+\.py:\w+$")] | None = None
    """A Python function that scales each year's effort, as `rules/mine.py:effort`."""

    def by_place(self, year: FishingYear) -> Self:
        """With the months counted from the start of the fishing year."""
        own = self.model_fields_set & {"closed_months", "el_nino_closes"}
        return self.model_copy(update={key: [*map(year.place, getattr(self, key))] for key in own})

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
    """On the spread of the recruitment deviations. Mean recruitment stays the same."""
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
    replicates: Annotated[Replicates, Field(ge=2)] | None = None
    """By default, those of `mse`."""
    observation_sigma: NotNegative | None = None
    """Of each period's CPUE. By default, each operating model's own estimate."""


def _check_model(model: OperatingModel, place: str, fishery: "Fishery") -> None:
    if not (fishery.assessment and fishery.biology):
        return
    if (steepness := model.steepness_beside(fishery.biology.steepness)) >= 1:
        raise ValueError(f"{place}.resilience gives a steepness of {steepness:g}, not under 1")
    periods, first = fishery.calendar.periods_per_year, fishery.calendar.first_year
    for block in model.availability or ():
        if len(block.values) != periods:
            raise ValueError(
                f"{place}.availability has {len(block.values)} values for {periods} periods"
            )
    if model.availability and model.availability[0].from_year > first:
        raise ValueError(f"{place}.availability must start by {first}, the first year")
    blocks = model.availability or fishery.assessment.availability
    if model.given and any(isinstance(value, str) for block in blocks for value in block.values):
        raise ValueError(
            f"{place} is not fitted, so it needs an availability with numbers and no names"
        )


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
    hcr2_moves_effort: Proportion = 0.0
    """The share of the first season's effort that moves to the rest of the year under HCR2 and
    HCR2_hockey_stick."""
    rules: dict[Name, HarvestRule] = {}
    """Further rules, by name."""
    standard_sensitivities: list[Name] = STANDARD_SENSITIVITIES
    """Those of the report's Table 2 to run."""
    sensitivities: dict[Name, Sensitivity] = {}
    """Further ones, by name."""
    replicates: Replicates = Field(default=200, ge=2)
    """For each operating model. Times `years`, they are at most 2,000,000."""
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
    def _is_not_too_large(self) -> Self:
        replicates = max(self.replicates, self.closed_loop.replicates or 0)
        require_product(MOST_IN_ALL, replicates=replicates, years=self.years)
        return self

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

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError unless the study has what the operating models need."""
        fishery.calendar.fishing_year.require_in_order("mse.seasons", self.seasons)
        if not fishery.advice:
            return  # the evaluation is left out
        inputs, operating, periods = (
            fishery.inputs,
            self.operating,
            fishery.calendar.periods_per_year,
        )
        fitted = [name for name, model in operating.models.items() if not model.given]
        if inputs.logbook or (inputs.catch and periods == 12):
            if operating.month_weights:
                raise ValueError("mse.operating.month_weights has no use beside monthly records")
        elif fitted:
            raise ValueError(
                f'"mse" needs a logbook, or catch and effort by month, to fit {listed(fitted)}. '
                "Without them, every operating model must be given"
            )
        elif not operating.month_weights:
            raise ValueError("with no monthly records, give mse.operating.month_weights")
        if len(fitted) < len(operating.models) and not inputs.operating_deviations:
            raise ValueError("a given operating model needs inputs.operating_deviations")
        if operating.last_year and operating.last_year <= fishery.calendar.first_year:
            raise ValueError("mse.operating.last_year must be after calendar.first_year")
        for name, model in operating.models.items():
            _check_model(model, f"mse.operating.models.{name}", fishery)
        if inputs.climate_phases or (inputs.soi and inputs.rainfall):
            self._require_no_foresight(fishery.calendar.fishing_year)

    def _require_no_foresight(self, year: FishingYear) -> None:
        for name, rule in self.all_rules.items() if january_is_within(year) else ():
            if any(year.place(month) < year.place(1) for month in rule.el_nino_closes):
                raise ValueError(
                    f"mse: the rule {name} closes a month before January in El Niño years, which "
                    "are known only from January's SOI. Leave it out of standard_rules or rules, "
                    "or close later months"
                )

    def by_place(self, year: FishingYear) -> Self:
        """With the months counted from the start of the fishing year, as the models count them."""
        changes = {
            "seasons": year.places_of(self.seasons),
            "operating": self.operating.by_place(year),
            "rules": {name: rule.by_place(year) for name, rule in self.rules.items()},
            "late_months": [*map(year.place, self.late_months)],
        }
        return self.model_copy(update=changes)

    def rule(self, name: str) -> HarvestRule:
        """A standard rule or one of `rules`, with what it inherits."""
        if name in self.rules:
            own = self.rules[name]
            inherited = self.rule(own.extends) if own.extends else HarvestRule()
            return inherited.model_copy(update=own.model_dump(exclude_unset=True))
        first_season = months_from(*self.seasons[0])
        closure = HarvestRule(closed_months=first_season, moves_effort=self.hcr2_moves_effort)
        return {
            "HCR1": HarvestRule(),
            "HCR2": closure,
            "HCR3": HarvestRule(el_nino_closes=first_season),
            "HCR4": HarvestRule(trigger_kg_per_day=500),
            "HCR5": HarvestRule(limit_over_msy=0.6),
            "HCR2_hockey_stick": closure.model_copy(update={"hockey_stick": True}),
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


def defaults(fishery: "Fishery") -> dict[str, int]:
    first = {"mse.operating.recruitment_from_month": fishery.calendar.first_month}
    return first if fishery.mse else {}
