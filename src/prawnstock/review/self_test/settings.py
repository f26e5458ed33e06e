"""Settings of the self-test."""

from functools import partial
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from prawnstock.engine.settings.base import Positive, Section, Seed
from prawnstock.engine.settings.counts import Replicates
from prawnstock.harvest.choice import as_published

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


class SelfTestSettings(Section):
    """Refits of data simulated from the study's own fit, with new recruitment and errors.

    All but `replicates` and `seed` are for the published strategy alone.
    """

    replicates: Replicates = Field(default=200, ge=1)
    """The number of data sets."""
    fishing: Literal["catch", "effort"] = "effort"
    """`effort` takes the recorded effort, and catch is that times a CPUE with error, as in a
    logbook. `catch` takes the recorded catches, up to the fit's highest fished share of the stock
    times that error."""
    recruitment_sigma: Positive | None = None
    """The true σR. By default, the estimate."""
    stock_multiple: Positive = 1.0
    """The true stock is this many times the fitted one, with the same CPUE."""
    effort_response: float = 0.0
    """Each year's true fishing is multiplied by its recruitment multiplier to this power, as when
    boats leave in a poor year."""
    seed: Seed = 1
    """For the simulations."""

    def check_in(self, fishery: "Fishery") -> None:
        if not fishery.advises or as_published(partial(getattr, fishery)):
            return
        for key, field in type(self).model_fields.items():
            if key not in ("replicates", "seed") and getattr(self, key) != field.default:
                raise ValueError(f"self_test.{key} has no use with this model and rule")
