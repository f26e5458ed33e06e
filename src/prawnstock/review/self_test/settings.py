"""Settings of the self-test."""

from typing import Literal

from pydantic import Field

from prawnstock.engine.settings.base import Positive, Section, Seed


class SelfTestSettings(Section):
    """Refits of data simulated from the study's own fit, with new recruitment and errors."""

    replicates: int = Field(default=200, ge=1)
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
