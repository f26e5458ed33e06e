"""The posterior of the hierarchical state-space Schaefer model, for one species (eqs 19-21)."""

from dataclasses import dataclass

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.stocks.biomass_dynamics.dynamics import next_depletion


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class SchaeferModel:
    """x holds logs: `traits`, `variances` and B/K by area, then the areas' means and variances."""

    catch_t: np.ndarray
    """(area, year)."""
    log_cpue: np.ndarray
    """(area, strategy, year), standardised; 0 where it is not fitted."""
    fitted: np.ndarray
    normal: np.ndarray
    """(mean or sd, trait): the priors of ln K, ln r and each strategy's ln q."""
    between: np.ndarray
    """(shape or rate, trait): the priors of their precisions among areas."""
    errors: np.ndarray
    """(shape or rate, error): the priors of the process and each observation precision."""

    @property
    def shapes(self) -> dict[str, tuple[int, ...]]:
        areas, strategies, years = self.log_cpue.shape
        shared = (2 + strategies) * (areas > 1)
        return {
            "traits": (areas, 2 + strategies),
            "variances": (areas, 1 + strategies),
            "depletion": (areas, years),
            "means": (shared,),
            "spreads": (shared,),
        }

    def unpack(self, x: Array | np.ndarray) -> dict[str, Array]:
        """Leading axes of x are kept."""
        parts, start = {}, 0
        for name, shape in self.shapes.items():
            stop = start + int(np.prod(shape))
            parts[name], start = x[..., start:stop].reshape(*x.shape[:-1], *shape), stop
        return parts  # type: ignore[return-value]

    def objective(self, x: Array) -> dict[str, Array]:
        """The negative log density of x, without constants. Each stock starts near K."""
        traits, variances, depletion, means, spreads = self.unpack(x).values()
        k, r = jnp.exp(traits[:, :1]), jnp.exp(traits[:, 1:2])
        expected = jnp.log(next_depletion(jnp.exp(depletion), r, self.catch_t / k))
        process = depletion.at[:, 1:].add(-expected[:, :-1])
        gaps = self.log_cpue - (traits[:, 2:] + traits[:, :1])[..., None] - depletion[:, None]
        mean, sd = self.normal
        if means.size:
            prior = _normal(traits - means, spreads).sum() + _gamma(spreads, *self.between)
            prior += _normal(means - mean, 2 * jnp.log(sd)).sum()
        else:
            prior = _normal(traits - mean, 2 * jnp.log(sd)).sum()
        return {
            "process": _normal(process, variances[:, :1]).sum(),
            "cpue": (self.fitted * _normal(gaps, variances[:, 1:, None])).sum(),
            "priors": prior + _gamma(variances, *self.errors),
        }

    def derived(self, x: Array) -> dict[str, Array]:
        return {name: jnp.exp(part) for name, part in self.unpack(x).items()}


def _normal(gap: Array, log_variance: Array) -> Array:
    return (log_variance + gap**2 * jnp.exp(-log_variance)) / 2


def _gamma(log_variance: Array, shape: Array, rate: Array) -> Array:
    """Of a log variance whose inverse has a gamma prior."""
    return (shape * log_variance + rate * jnp.exp(-log_variance)).sum()
