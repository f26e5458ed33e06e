"""How the production model must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.faults import Fault, Found, all_at_once, faults_of, needs, together

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    biology, calendar = fishery.biology, fishery.calendar
    if model := fishery.assessment:
        yield from faults_of(_has_its_data, fishery)
    if biology and biology.growth.from_lengths:
        yield from needs("biology.growth.from_lengths", fishery, "growth")
    if calendar.periods_per_year == 52 and model:
        yield '"assessment" needs a time step of a month or more, and not weeks'
        return
    if biology:
        yield from faults_of(calendar.require_one_each, "biology.spawning", biology.spawning)
        ages = biology.growth.age_days
        yield from faults_of(calendar.require_one_each, "biology.growth.age_days", ages)
    if not model:
        return
    for block in model.availability:
        yield from faults_of(calendar.require_one_each, "assessment.availability", block.values)
    yield from faults_of(
        calendar.require_periods, "assessment.recruitment.periods", model.recruitment.periods
    )
    if model.availability[0].from_year > (first := calendar.first_year):
        yield f"assessment.availability must start by {first}, the first year"


@all_at_once
def _has_its_data(fishery: "Fishery") -> Found:
    inputs, model = fishery.inputs, fishery.assessment
    has_effort = inputs.logbook or inputs.boat_days or inputs.fleets
    shared_out = inputs.annual_catch and fishery.calendar.periods_per_year > 1
    if not (inputs.logbook or inputs.fleets or inputs.catch or inputs.annual_catch):
        yield Fault(
            '"assessment" needs a catch: inputs.logbook, catch, annual_catch or fleets',
            *([] if inputs.stock else ["inputs.catch"]),
        )
    elif shared_out and not has_effort:
        yield Fault(
            '"assessment" needs the catch by period: give inputs.catch, or inputs.boat_days and '
            "cpue.catch_sharing to share out the annual catch",
            "inputs.boat_days",
        )
    elif shared_out and fishery.cpue.catch_sharing and model.fit_to != "annual_catch":
        yield Fault(
            "period CPUE is not known from inputs.annual_catch: "
            "set assessment.fit_to to annual_catch",
            {"assessment.fit_to": "annual_catch"},
        )
    elif not has_effort and model.fit_to == "annual_catch":
        yield Fault("assessment.fit_to: annual_catch needs the effort", "inputs.boat_days")
    years = model.recruitment.prior_years
    if years or not fishery.replay:
        yield from together(
            "assessment.recruitment.prior_years and inputs.recruitment_priors go together",
            {
                "assessment.recruitment.prior_years": years,
                "inputs.recruitment_priors": inputs.recruitment_priors,
            },
        )
