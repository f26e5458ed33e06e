"""Settings of the intervals and risks."""

from pydantic import Field

from prawnstock.engine.settings.base import NotNegative, Section, Seed
from prawnstock.numerics.settings import McmcSettings


class UncertaintySettings(Section):
    """Calibrated intervals, each stage's share of the uncertainty, and the decision table."""

    mcmc: McmcSettings | None = None
    """Adds MCMC to the Laplace approximation."""
    efforts: list[NotNegative] = []
    """The boat days of the decision table. By default, from none to three times the TAE."""
    draws: int = Field(default=4000, ge=100)
    """Of the stock's state and next year's recruitment, for that table."""
    seed: Seed = 1
    """For those draws."""
