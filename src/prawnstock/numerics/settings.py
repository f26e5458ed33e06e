"""Settings of the estimators."""

from typing import Literal, Self

from pydantic import Field, model_validator

from prawnstock.engine.settings.base import Positive, Proportion, Section, Seed
from prawnstock.engine.settings.counts import MOST_IN_ALL, Chains, DrawCount, Steps, require_product

Method = Literal["penalised", "laplace", "random_effects"]


class EstimationSettings(Section):
    """When a fit is accepted, and how its uncertainty is shown."""

    method: Method = "penalised"
    """`random_effects`, which is recommended, integrates out the recruitment deviations and
    estimates σR. `penalised` maximises over them, as published. `laplace` integrates them out with
    σR fixed."""
    max_gradient: Positive = 1e-4
    """A fit with a larger gradient has not converged."""
    max_iterations: Steps = Field(default=2000, ge=1)
    """The optimiser's limit."""
    max_log_k_se: Positive = 1.5
    """With a larger standard error of ln K, the data do not determine the stock's scale."""
    min_scale_evidence: float = Field(default=1.35, ge=0)
    """Nor do they if a boundless stock raises −lnL by less. At 1.35, the 90% likelihood interval of
    K has no upper end. Only the production model has this check."""
    interval_level: float = Field(default=0.9, gt=0, lt=1)
    """The coverage of the Hessian-based intervals."""
    interval_scale: Literal["log", "natural"] = "log"
    """The scale on which the intervals of biomass and its ratios are symmetric."""


class McmcSettings(Section):
    """Sampling of the posterior. Chains that fail a limit give no interval."""

    chains: Chains = Field(default=4, ge=2)
    """They run one after another."""
    warmup: Steps = Field(default=500, ge=20)
    """Draws of each chain that only tune the sampler."""
    draws: DrawCount = Field(default=1000, ge=20)
    """Draws kept from each chain. Times `chains`, these and `warmup` are at most 2,000,000."""
    seed: Seed = 1
    """For the chains."""
    target_accept: float = Field(default=0.98, gt=0.5, lt=1)
    """A higher value takes smaller steps, of which fewer diverge at the model's floor."""
    max_r_hat: float = Field(default=1.01, gt=1)
    """For any parameter."""
    min_effective_size: Positive = 400
    """For any parameter."""
    max_divergent: Proportion = 0.01
    """The share of draws that may diverge."""

    @model_validator(mode="after")
    def _is_not_too_large(self) -> Self:
        require_product(MOST_IN_ALL, chains=self.chains, draws=self.draws)
        require_product(MOST_IN_ALL, chains=self.chains, warmup=self.warmup)
        return self
