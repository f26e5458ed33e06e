"""Settings of the intervals and risks."""

from functools import partial
from typing import TYPE_CHECKING

from pydantic import Field

from prawnstock.engine.settings.base import NotNegative, Section, Seed
from prawnstock.engine.settings.counts import DrawCount
from prawnstock.harvest.choice import as_published
from prawnstock.numerics.settings import McmcSettings

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery

# Of the advice, for the decision table's options unless they are given.
MULTIPLES = (0, 0.5, 0.75, 1, 1.25, 1.5, 2, 3)


class UncertaintySettings(Section):
    """Calibrated intervals, each stage's share of the uncertainty, and the decision table."""

    mcmc: McmcSettings | None = None
    """For the published strategy: adds MCMC to the Laplace approximation."""
    efforts: list[NotNegative] = []
    """The boat days of the decision table. By default, from none to three times the TAE."""
    catches: list[NotNegative] = []
    """Instead, its catches in tonnes. The published strategy's table is of efforts alone."""
    draws: DrawCount = Field(default=4000, ge=100)
    """Of the stock's state and next year's recruitment, for that table."""
    seed: Seed = 1
    """For those draws."""

    def check_in(self, fishery: "Fishery") -> None:
        if self.efforts and self.catches:
            raise ValueError("give only one of uncertainty.efforts and uncertainty.catches")
        published = as_published(partial(getattr, fishery))
        unused = "catches" if published else "mcmc"
        if fishery.advises and getattr(self, unused):
            raise ValueError(f"uncertainty.{unused} has no use with this model and rule")
