"""How reconciliation must agree with the rest of the study."""

from typing import TYPE_CHECKING

from prawnstock.engine.settings.faults import Found, all_at_once, needs, together

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


@all_at_once
def check(fishery: "Fishery") -> Found:
    inputs = fishery.inputs
    yield from together(
        '"reconcile" and inputs.landings or inputs.positions go together',
        {"reconcile": fishery.reconcile, "inputs.landings": inputs.landings or inputs.positions},
    )
    if fishery.reconcile and fishery.reconcile.scale_to_landings:
        yield from needs("reconcile.scale_to_landings", fishery, "inputs.landings")
