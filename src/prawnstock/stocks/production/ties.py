"""How the production model must agree with the rest of the study."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    biology, calendar = fishery.biology, fishery.calendar
    if biology and biology.growth.from_lengths and not fishery.growth:
        raise ValueError('biology.growth.from_lengths needs the section "growth"')
    if biology:
        calendar.require_one_each("biology.spawning", biology.spawning)
        calendar.require_one_each("biology.growth.age_days", biology.growth.age_days)
    if not (model := fishery.assessment):
        return
    has_priors = bool(model.recruitment.prior_years)
    if has_priors != bool(inputs.recruitment_priors) and (has_priors or not fishery.replay):
        raise ValueError(
            "assessment.recruitment.prior_years and inputs.recruitment_priors go together"
        )
    if inputs.annual_catch and model.fit_to != "annual_catch":
        raise ValueError(
            "period CPUE is not known from inputs.annual_catch: "
            "set assessment.fit_to to annual_catch"
        )
    for block in model.availability:
        calendar.require_one_each("assessment.availability", block.values)
    calendar.require_periods("assessment.recruitment.periods", model.recruitment.periods)
    if model.availability[0].from_year > (first := calendar.first_year):
        raise ValueError(f"assessment.availability must start by {first}, the first year")
