"""What a stock model's data ask of the rest of the study."""

from functools import partial
from typing import TYPE_CHECKING, Any

from prawnstock.engine.settings.faults import Fault, Found, all_at_once
from prawnstock.stocks.choice import models_of

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def implies(fishery: "Fishery") -> dict[str, dict[str, Any]]:
    """The stages that turn boat days into CPUE, with nothing to do but pass them on."""
    inputs = fishery.inputs
    if not ((inputs.logbook or inputs.boat_days) and models_of(partial(getattr, fishery))):
        return {}
    return {"sufficiency": {}, "power": {"base_year": fishery.calendar.first_year}, "cpue": {}}


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    if not (inputs.catch or inputs.annual_catch) or inputs.boat_days or not inputs.abundance:
        return
    for name in ("fishing_power", "records", "coverage"):
        if getattr(inputs, name):
            yield Fault(f"inputs.{name} has no use without inputs.boat_days", "inputs.boat_days")
