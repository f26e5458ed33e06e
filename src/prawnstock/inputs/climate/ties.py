"""How the climate series must agree with the rest of the study."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


def check(fishery: "Fishery") -> None:
    inputs = fishery.inputs
    if (fishery.indicators or fishery.mse) and bool(inputs.soi) != bool(inputs.rainfall):
        raise ValueError("inputs.soi and inputs.rainfall go together")
