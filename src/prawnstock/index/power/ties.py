"""How the catch-rate models must agree with the rest of the study."""

import re
from typing import TYPE_CHECKING

from pydantic import ValidationError

from prawnstock.engine.wording import nearest

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    if fishery.power and bool(fishery.power.terms) == bool(inputs.fishing_power):
        raise ValueError("give exactly one of power.terms and inputs.fishing_power")
    if fishery.power and fishery.power.terms and not (inputs.logbook or inputs.records):
        raise ValueError("power.terms needs inputs.logbook or inputs.records")
    if fishery.power and inputs.records and not fishery.power.terms:
        raise ValueError("inputs.records has no use beside inputs.fishing_power")
    _models_are_whole(fishery)


def _models_are_whole(fishery: "Fishery") -> None:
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
