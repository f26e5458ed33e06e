"""How the size-structured model must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.common import Species
from prawnstock.engine.settings.faults import Fault, Found, all_at_once, faults_of
from prawnstock.engine.wording import listed
from prawnstock.stocks.size_structured.settings import SizeStructuredSettings

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery, Inputs


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    if fishery.size_structured and fishery.advising_model not in (None, "size_structured"):
        yield '"size_structured" must be the advising_model of a study that has it'
    yield from faults_of(check_sizes, inputs, fishery.species, fishery.size_structured)


@all_at_once
def check_sizes(inputs: "Inputs", species: Species, sizes: SizeStructuredSettings | None) -> Found:
    names = [species.target, species.other]
    if sizes and not (inputs.logbook and inputs.lengths):
        lacking = [f"inputs.{name}" for name in ("logbook", "lengths") if not getattr(inputs, name)]
        yield Fault('"size_structured" needs inputs.logbook and inputs.lengths', *lacking)
    if sizes and set(sizes.species) != set(names):
        yield f"size_structured.species needs exactly {listed(names)}"
