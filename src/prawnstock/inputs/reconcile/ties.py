"""How reconciliation must agree with the rest of the study."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    if bool(fishery.reconcile) != bool(inputs.landings or inputs.positions):
        raise ValueError('"reconcile" and inputs.landings or inputs.positions go together')
    if fishery.reconcile and fishery.reconcile.scale_to_landings and not inputs.landings:
        raise ValueError("reconcile.scale_to_landings needs inputs.landings")
