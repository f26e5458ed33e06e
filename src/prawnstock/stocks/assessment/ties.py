"""How the choice of a model must agree with the rest of the study."""

from functools import partial
from typing import TYPE_CHECKING

from prawnstock.stocks.choice import models_of

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    models, chosen = models_of(partial(getattr, fishery)), fishery.advising_model
    if chosen and chosen not in models:
        raise ValueError(f'advising_model: the stock has no model "{chosen}". Add that section')
    if fishery.inputs.abundance and not models:
        raise ValueError('inputs.abundance has no use without a model, such as "biomass_dynamics"')
    if fishery.inputs.abundance and models == ["size_structured"]:
        raise ValueError('"size_structured" takes its indices from inputs.surveys, not abundance')
