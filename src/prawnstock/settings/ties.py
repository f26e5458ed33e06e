"""How the sections of a fishery's settings must agree with each other and with its inputs."""

import re
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from prawnstock.settings.banana import check_banana_included
from prawnstock.settings.sized_ties import check_sized_study
from prawnstock.settings.split import POSITION_AND_TIME, variables_in
from prawnstock.wording import nearest

if TYPE_CHECKING:
    from prawnstock.settings.fishery import Fishery

BASE_CASE = "base"
"""What tables call the unchanged study, beside its sensitivities and scenarios."""
# The sections that each stage builds on.
_NEEDS = {
    "cpue": ["power", "sufficiency"],
    "assessment": ["cpue", "biology"],
    "advice": ["assessment"],
    "triggers": ["delay_difference", "cpue"],
    "size_structured": ["split", "cpue"],
    "bio_economics": ["size_structured"],
}


def check_ties(fishery: "Fishery") -> None:
    """Raise ValueError at the first disagreement."""
    _stages_have_their_sections(fishery)
    _methods_are_whole(fishery)
    _stages_have_their_inputs(fishery)
    _delay_difference_is_whole(fishery)
    _sized_study_is_whole(fishery)
    _split_variables_exist(fishery)
    _catch_models_are_whole(fishery)
    _periods_match_the_calendar(fishery)
    _years_match_the_calendar(fishery)


def _methods(fishery: "Fishery") -> list[Any]:
    """Its sections that check their own place in the study."""
    sections = [fishery.banana, fishery.in_season_trigger, fishery.survey_indices, fishery.growth]
    return [s for s in (*sections, fishery.regional, fishery.environment, fishery.replay) if s]


def _stages_have_their_sections(fishery: "Fishery") -> None:
    for stage, needs in _NEEDS.items():
        for need in needs:
            if getattr(fishery, stage) and not getattr(fishery, need):
                raise ValueError(f'"{stage}" needs the section "{need}"')
    inputs = fishery.inputs
    if inputs.logbook or inputs.boat_days:
        for stage in ("split", "power"):
            if getattr(fishery, stage) and not fishery.sufficiency:
                raise ValueError(f'"{stage}" needs the section "sufficiency"')
    elif fishery.sufficiency:
        raise ValueError('"sufficiency" needs inputs.logbook or inputs.boat_days')
    elif fishery.split and not fishery.split_review:
        raise ValueError('without a logbook to split, "split" needs the section "split_review"')
    reviewed = (fishery.split and fishery.split_review) or (
        fishery.power and (fishery.power_review or fishery.indices)
    )
    fitted = fishery.delay_difference or fishery.size_structured or fishery.biomass_dynamics
    if fishery.report and not (
        fishery.advice or fitted or reviewed or fishery.indicators or _methods(fishery)
    ):
        raise ValueError('"report" needs the section "advice", or a review to show')


def _methods_are_whole(fishery: "Fishery") -> None:
    for section in _methods(fishery):
        section.check_in(fishery)
    if fishery.biology and fishery.biology.growth.from_lengths and not fishery.growth:
        raise ValueError('biology.growth.from_lengths needs the section "growth"')


def _stages_have_their_inputs(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    if inputs.logbook and fishery.region is None:
        raise ValueError('a logbook needs "region", the name of the stock\'s region')
    if bool(fishery.reconcile) != bool(inputs.landings or inputs.positions):
        raise ValueError('"reconcile" and inputs.landings or inputs.positions go together')
    if fishery.reconcile and fishery.reconcile.scale_to_landings and not inputs.landings:
        raise ValueError("reconcile.scale_to_landings needs inputs.landings")
    totals = inputs.boat_days or inputs.fleets or inputs.stock
    countable = inputs.logbook or ((inputs.records or inputs.banana_logbook) and not totals)
    if fishery.confidentiality.min_vessels > 1 and not countable:
        raise ValueError("confidentiality.min_vessels needs inputs.logbook, to count vessels")
    if fishery.split and not inputs.species_samples:
        raise ValueError('"split" needs inputs.species_samples')
    if fishery.power and inputs.species_samples and not fishery.split:
        raise ValueError(
            'inputs.species_samples is given without a "split" section, so both species '
            "would be assessed as one: add the section or remove the input"
        )
    if fishery.power and bool(fishery.power.terms) == bool(inputs.fishing_power):
        raise ValueError("give exactly one of power.terms and inputs.fishing_power")
    if fishery.power and fishery.power.terms and not (inputs.logbook or inputs.records):
        raise ValueError("power.terms needs inputs.logbook or inputs.records")
    if fishery.power and inputs.records and not fishery.power.terms:
        raise ValueError("inputs.records has no use beside inputs.fishing_power")
    if fishery.cpue and bool(fishery.cpue.catch_sharing) != bool(inputs.annual_catch):
        raise ValueError("cpue.catch_sharing and inputs.annual_catch go together")
    if fishery.assessment:
        has_priors = bool(fishery.assessment.recruitment.prior_years)
        if has_priors != bool(inputs.recruitment_priors) and (has_priors or not fishery.replay):
            raise ValueError(
                "assessment.recruitment.prior_years and inputs.recruitment_priors go together"
            )
        if inputs.annual_catch and fishery.assessment.fit_to != "annual_catch":
            raise ValueError(
                "period CPUE is not known from inputs.annual_catch: "
                "set assessment.fit_to to annual_catch"
            )
    if fishery.mse and fishery.advice:
        fishery.mse.check_in(fishery)
    if (fishery.indicators or fishery.mse) and bool(inputs.soi) != bool(inputs.rainfall):
        raise ValueError("inputs.soi and inputs.rainfall go together")
    if fishery.comparison and not inputs.published:
        raise ValueError('"comparison" needs inputs.published')
    if fishery.comparison and not (fishery.advises or fishery.delay_difference):
        raise ValueError('"comparison" needs the section "advice", or another that gives results')


def _delay_difference_is_whole(fishery: "Fishery") -> None:
    inputs, model, periods = (
        fishery.inputs,
        fishery.delay_difference,
        fishery.calendar.periods_per_year,
    )
    if periods == 52 and not inputs.fleets:
        raise ValueError("calendar.periods_per_year: weeks need inputs.fleets")
    if inputs.coverage and (fishery.assessment or fishery.size_structured):
        raise ValueError('only "delay_difference" raises the catch by inputs.coverage')
    if not model:
        return
    if fishery.assessment:
        raise ValueError('give only one of "assessment" and "delay_difference"')
    if not (fishery.cpue or inputs.fleets) or inputs.annual_catch or periods < 4:
        raise ValueError(
            '"delay_difference" needs "cpue" or inputs.fleets, with four periods a year or more'
        )
    if model.yields.spawning and len(model.yields.spawning) != periods:
        raise ValueError(f"delay_difference.yields.spawning needs {periods} values")
    if fishery.triggers and fishery.triggers.days_from_positions and not inputs.positions:
        raise ValueError("triggers.days_from_positions needs inputs.positions")
    kinds = inputs.logbook.covariates if inputs.logbook else {}
    for name in fishery.triggers.other_catch_t if fishery.triggers else ():
        if kinds.get(name) != "kg":
            raise ValueError(
                f'triggers.other_catch_t: give "{name}" the type kg in inputs.logbook.covariates'
            )


def _sized_study_is_whole(fishery: "Fishery") -> None:
    if fishery.size_structured and (fishery.assessment or fishery.delay_difference):
        raise ValueError('give only one of "assessment", "delay_difference" and "size_structured"')
    check_sized_study(
        fishery.inputs,
        fishery.species,
        fishery.size_structured,
        fishery.biomass_dynamics,
        fishery.bio_economics,
        fishery.thresholds,
    )
    if fishery.size_structured:
        fishery.size_structured.check_in(fishery)
    check_banana_included(fishery.banana, fishery.bio_economics, fishery.thresholds)
    if fishery.thresholds and BASE_CASE in fishery.thresholds.scenarios:
        raise ValueError(
            f"thresholds.scenarios.{BASE_CASE}: that is the name of the study's own limits"
        )


def _split_variables_exist(fishery: "Fishery") -> None:
    if not (fishery.split and (cells := fishery.inputs.grid or fishery.inputs.species_samples)):
        return
    known = [
        *POSITION_AND_TIME,
        *(n for n, kind in cells.covariates.items() if kind == "number"),
    ]
    home = "grid" if fishery.inputs.grid else "species_samples"
    wanted = {"split.model" if fishery.split.model else "split.terms": fishery.split.terms_in_use}
    if fishery.split_review:
        for model in fishery.split_review.models:
            wanted[f"split_review.models, {model}"] = fishery.split.terms_of(model)
    for key, terms in wanted.items():
        for name in variables_in(terms):
            if name not in known:
                raise ValueError(
                    f'{key}: "{name}" is not a number in inputs.{home}.covariates. '
                    + nearest(name, known)
                )


def _catch_models_are_whole(fishery: "Fishery") -> None:
    if not fishery.power:
        return
    others = fishery.power_review.series if fishery.power_review else {}
    if (others or fishery.indices) and not (fishery.inputs.logbook or fishery.inputs.records):
        raise ValueError("a catch-rate model needs inputs.logbook or inputs.records")
    if fishery.indices and not (fishery.indices.terms or fishery.power.terms):
        raise ValueError("give indices.terms, since there are no power.terms")
    kinds = fishery.inputs.grid.covariates if fishery.inputs.grid else {}
    regions = ["region", *(name for name, kind in kinds.items() if kind == "category")]
    if fishery.indices and fishery.indices.by not in regions:
        raise ValueError(
            f'indices.by: "{fishery.indices.by}" is not a category of the grid. '
            f"{nearest(fishery.indices.by, regions)}"
        )
    if not (fishery.power.applied or fishery.sufficiency):
        raise ValueError("power.applied has no use in a study with no CPUE to assess")
    models = {"power": fishery.power}
    for name, other in others.items():
        key = f"power_review.series.{name}"
        try:
            models[key] = other.applied_to(fishery.power)
        except ValidationError as error:
            raise ValueError(f"{key}: {error.errors()[0]['ctx']['error']}") from None
        if not models[key].terms:
            raise ValueError(f"{key} needs terms, since there are no power.terms")
    kinds = fishery.inputs.logbook.covariates if fishery.inputs.logbook else {}
    for key, model in models.items():
        for name in re.findall(r"\w+", model.catch):
            if kinds.get(name, "kg") != "kg":
                raise ValueError(
                    f'{key}.catch: give "{name}" the type kg in inputs.logbook.covariates'
                )
        unsplit = fishery.inputs.records or (model is fishery.power and not fishery.split)
        if unsplit and (model.strategy != "all" or "other_kg" in model.catch):
            raise ValueError(f'{key}: a strategy or a second species needs the section "split"')


def _periods_match_the_calendar(fishery: "Fishery") -> None:
    periods = fishery.calendar.periods_per_year
    one_each: list[tuple[str, list]] = []
    chosen: list[tuple[str, list[int]]] = []
    if fishery.cpue:
        one_each += [("cpue.catch_sharing", b.weights) for b in fishery.cpue.catch_sharing]
    if fishery.biology:
        one_each.append(("biology.spawning", fishery.biology.spawning))
        one_each.append(("biology.growth.age_days", fishery.biology.growth.age_days))
    if fishery.assessment:
        blocks = fishery.assessment.availability
        one_each += [("assessment.availability", block.values) for block in blocks]
        chosen.append(("assessment.recruitment.periods", fishery.assessment.recruitment.periods))
    if fishery.advice:
        chosen.append(("advice.open_periods", fishery.advice.open_periods))
    if fishery.report and fishery.report.cpue_average_period:
        chosen.append(("report.cpue_average_period", [fishery.report.cpue_average_period]))
    for key, values in one_each:
        if len(values) != periods:
            raise ValueError(f"{key} has {len(values)} values for {periods} periods")
    for key, numbers in chosen:
        if max(numbers) > periods:
            raise ValueError(f"{key} names period {max(numbers)}, but a year has {periods}")


def _years_match_the_calendar(fishery: "Fishery") -> None:
    first = fishery.calendar.first_year
    if fishery.assessment and fishery.assessment.availability[0].from_year > first:
        raise ValueError(f"assessment.availability must start by {first}, the first year")
    if (
        fishery.cpue
        and fishery.cpue.catch_sharing
        and fishery.cpue.catch_sharing[0].from_year > first
    ):
        raise ValueError(f"cpue.catch_sharing must start by {first}, the first year")
    if fishery.advice and fishery.advice.reference_years.first < first:
        raise ValueError(f"advice.reference_years starts before {first}, the first year")
