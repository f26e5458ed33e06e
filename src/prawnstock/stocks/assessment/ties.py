"""How the choice of a model must agree with the rest of the study."""

from functools import partial
from typing import TYPE_CHECKING

from prawnstock.engine.settings.faults import Fault, Found, all_at_once
from prawnstock.stocks.choice import models_of

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    models, chosen = models_of(partial(getattr, fishery)), fishery.advising_model
    if chosen and chosen not in models:
        yield Fault(f'advising_model: the stock has no model "{chosen}". Add that section', chosen)
    elif fishery.inputs.abundance and not (models or fishery.data_report):
        yield Fault(
            'inputs.abundance has no use without a model, such as "biomass_dynamics"',
            "biomass_dynamics",
        )
    if fishery.inputs.abundance and models == ["size_structured"]:
        yield '"size_structured" takes its indices from inputs.surveys, not abundance'
