"""How the size-structured model must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.common import Species
from prawnstock.engine.wording import listed
from prawnstock.stocks.size_structured.settings import SizeStructuredSettings

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery, Inputs


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    if fishery.size_structured and fishery.advising_model not in (None, "size_structured"):
        raise ValueError('"size_structured" must be the advising_model of a study that has it')
    check_sizes(inputs, fishery.species, fishery.size_structured)


def check_sizes(inputs: "Inputs", species: Species, sizes: SizeStructuredSettings | None) -> None:
    names = [species.target, species.other]
    if sizes and not (inputs.logbook and inputs.lengths):
        raise ValueError('"size_structured" needs inputs.logbook and inputs.lengths')
    if sizes and set(sizes.species) != set(names):
        raise ValueError(f"size_structured.species needs exactly {listed(names)}")
