"""How the triggers must agree with the rest of the study."""

from functools import partial
from typing import TYPE_CHECKING

from prawnstock.engine.settings.faults import Fault, Found, all_at_once
from prawnstock.harvest.combinations import clashes
from prawnstock.stocks.choice import advising

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    if fishery.triggers and not advising(partial(getattr, fishery)):
        yield Fault(
            '"triggers" needs a stock model, such as the section "delay_difference"',
            "delay_difference",
        )
    if fishery.triggers and not (inputs.logbook or inputs.boat_days or inputs.fleets):
        yield Fault(
            '"triggers" needs the effort: inputs.logbook, boat_days or fleets', "inputs.boat_days"
        )
    yield from clashes(partial(getattr, fishery))
    if fishery.triggers and fishery.bio_economics:
        yield 'give only one of "triggers" and "bio_economics"'
    if fishery.triggers and fishery.triggers.days_from_positions and not inputs.positions:
        yield Fault("triggers.days_from_positions needs inputs.positions", "inputs.positions")
    kinds = inputs.logbook.covariates if inputs.logbook else {}
    for name in fishery.triggers.other_catch_t if fishery.triggers else ():
        if kinds.get(name) != "kg":
            yield Fault(
                f'triggers.other_catch_t: give "{name}" the type kg in inputs.logbook.covariates',
                {f"inputs.logbook.covariates.{name}": "kg"},
            )
