"""How the catch-rate models must agree with the rest of the study."""

import re
from typing import TYPE_CHECKING

from pydantic import ValidationError

from prawnstock.engine.settings.faults import Fault, Found, all_at_once
from prawnstock.engine.wording import nearest

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    if not (power := fishery.power):
        return
    if power.terms and inputs.fishing_power:
        yield "give only one of power.terms and inputs.fishing_power"
    elif power.terms and not (inputs.logbook or inputs.records):
        yield Fault("power.terms needs inputs.logbook or inputs.records", "inputs.records")
    elif inputs.records and inputs.fishing_power:
        yield "inputs.records has no use beside inputs.fishing_power"
    elif inputs.records and not power.terms:
        yield Fault("inputs.records has no use without power.terms", "power.terms")
    elif not (power.terms or inputs.logbook or inputs.boat_days):
        yield '"power" has no use without the effort: inputs.logbook or inputs.boat_days'
    yield from _models_are_whole(fishery)


def _models_are_whole(fishery: "Fishery") -> Found:
    others = fishery.power_review.series if fishery.power_review else {}
    if (others or fishery.indices) and not (fishery.inputs.logbook or fishery.inputs.records):
        yield "a catch-rate model needs inputs.logbook or inputs.records"
    elif fishery.indices and not (fishery.indices.terms or fishery.power.terms):
        yield Fault("give indices.terms, since there are no power.terms", "indices.terms")
    kinds = fishery.inputs.grid.covariates if fishery.inputs.grid else {}
    regions = ["region", *(name for name, kind in kinds.items() if kind == "category")]
    if fishery.indices and fishery.indices.by not in regions:
        yield (
            f'indices.by: "{fishery.indices.by}" is not a category of the grid. '
            f"{nearest(fishery.indices.by, regions)}"
        )
    if not (fishery.power.applied or fishery.sufficiency):
        yield "power.applied has no use in a study with no CPUE to assess"
    models = {"power": fishery.power}
    for name, other in others.items():
        key = f"power_review.series.{name}"
        try:
            models[key] = other.applied_to(fishery.power)
        except ValidationError as error:
            yield f"{key}: {error.errors()[0]['ctx']['error']}"
            continue
        if not models[key].terms:
            yield f"{key} needs terms, since there are no power.terms"
    kinds = fishery.inputs.logbook.covariates if fishery.inputs.logbook else {}
    for key, model in models.items():
        for name in re.findall(r"\w+", model.catch):
            if kinds.get(name, "kg") != "kg":
                yield Fault(
                    f'{key}.catch: give "{name}" the type kg in inputs.logbook.covariates',
                    {f"inputs.logbook.covariates.{name}": "kg"},
                )
        unsplit = fishery.inputs.records or (model is fishery.power and not fishery.split)
        if unsplit and (model.strategy != "all" or "other_kg" in model.catch):
            yield f'{key}: a strategy or a second species needs the section "split"'
