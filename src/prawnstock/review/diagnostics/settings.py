"""Settings of the checks of the fit."""

from pydantic import Field

from prawnstock.engine.settings.base import Positive, Proportion, Section, Seed
from prawnstock.engine.settings.counts import Searches, Span


class DiagnosticsSettings(Section):
    """The acceptance table. A count of 0 leaves its checks out."""

    jitters: Searches = Field(default=50, ge=0)
    """Fits from scattered starting values."""
    jitter_sd: Positive = 0.5
    """Their scatter, on the scale of estimation."""
    seed: Seed = 1
    """For the jitters."""
    max_failed_jitters: Proportion = 0.1
    """The share that may fail to converge."""
    max_correlation: Proportion = 0.95
    """Between any two parameters."""
    runs_level: Proportion = 0.05
    """A runs test fails with a smaller p-value."""
    profiles: bool = True
    """Whether to profile the likelihood."""
    peels: Span = Field(default=5, ge=0)
    """Retrospective fits, each with one more year left out."""
    mohns_rho: tuple[float, float] = (-0.22, 0.30)
    """Its acceptable range. The default is for short-lived stocks (Hurtado-Ferro et al. 2015)."""
    max_mase: Positive = 1.0
    """At 1, the model forecasts as well as the last observation does."""
