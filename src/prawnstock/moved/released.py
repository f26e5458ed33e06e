"""Released names that the package itself no longer has a use for."""

from collections.abc import Sequence
from typing import Any

from prawnstock.engine.catalogue import METHODS
from prawnstock.engine.declaring import Stage
from prawnstock.engine.fishery import Inputs
from prawnstock.engine.settings.common import Species
from prawnstock.engine.stages import STEPS, step_writing
from prawnstock.errors import PrawnstockError
from prawnstock.harvest.economics.ties import check_economics
from prawnstock.inputs.fields import Context, Spec
from prawnstock.stocks.biomass_dynamics.ties import check_bycatch
from prawnstock.stocks.size_structured.ties import check_sizes

HISTORY, BRIDGE, SENSITIVITIES = map(step_writing, ("history", "bridge", "sensitivities"))
OPERATING, MSE, CLOSED_LOOP = map(step_writing, ("operating_models", "mse", "closed_loop"))
DISCLOSURE = step_writing("disclosure")


def Step(
    rule: str, stage: str, goal: str, needs: Sequence[str], parts: int = 0, feeds_if: str = ""
) -> Stage:
    """The declared stage that this describes."""
    if rule not in STEPS or STEPS[rule].folder != stage:
        raise PrawnstockError(f"No stage {rule} writes {stage}/. Declare one as prawnstock.Stage.")
    return STEPS[rule]


def specs(context: Context) -> list[Spec]:
    """The columns of every input."""
    return [spec for method in METHODS if method.specs for spec in method.specs(context)]


def check_sized_study(
    inputs: Inputs, species: Species, sizes: Any, bycatch: Any, economics: Any, thresholds: Any
) -> None:
    check_sizes(inputs, species, sizes)
    if bycatch:
        check_bycatch(inputs, species, bool(sizes), bycatch)
    if economics:
        check_economics(inputs, species, bycatch, economics, thresholds)
