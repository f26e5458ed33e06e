"""Draws from one species' posterior."""

from dataclasses import dataclass, replace

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.numerics.estimation import Parameters, fit
from prawnstock.numerics.estimation.mcmc import Posterior, sample
from prawnstock.numerics.settings import McmcSettings
from prawnstock.stocks.biomass_dynamics.dynamics import next_depletion
from prawnstock.stocks.biomass_dynamics.model import SchaeferModel
from prawnstock.stocks.biomass_dynamics.settings import SchaeferPriors


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Filtered:
    """The same posterior, with each year's log B/K replaced by a standard score.

    The score is against the state that last year's state and this year's CPUE would together
    suggest. Its spread then hardly depends on the variances, so a small one forms no funnel.
    """

    model: SchaeferModel

    def restore(self, x: Array) -> tuple[Array, Array]:
        """The model's own x, and the log of the Jacobian."""
        model, parts = self.model, self.model.unpack(x)
        traits, precisions = parts["traits"], jnp.exp(-parts["variances"])
        weights = model.fitted * precisions[:, 1:, None]
        seen = model.log_cpue - (traits[:, 2:] + traits[:, :1])[..., None]
        variance = 1 / (precisions[:, :1] + weights.sum(axis=1))
        rest = variance * (weights * seen).sum(axis=1) + jnp.sqrt(variance) * parts["depletion"]

        def year(expected: Array, now: tuple[Array, ...]) -> tuple[Array, Array]:
            state = now[0] * expected + now[1]
            return jnp.log(next_depletion(jnp.exp(state), jnp.exp(traits[:, 1]), now[2])), state

        by_year = (variance * precisions[:, :1], rest, model.catch_t / jnp.exp(traits[:, :1]))
        states = jax.lax.scan(year, jnp.zeros(len(traits)), tuple(part.T for part in by_year))[1]
        parts["depletion"] = states.T
        return jnp.concatenate([part.ravel() for part in parts.values()]), jnp.log(
            variance
        ).sum() / 2

    def objective(self, x: Array) -> dict[str, Array]:
        own, stretch = self.restore(x)
        return self.model.objective(own) | {"jacobian": -stretch}

    def derived(self, x: Array) -> dict[str, Array]:
        return self.model.derived(self.restore(x)[0])


def model_of(catch_t: np.ndarray, cpue: np.ndarray, priors: SchaeferPriors) -> SchaeferModel:
    """`cpue` is by (area, strategy, year), and NaN where it is not to be fitted."""
    fitted, strategies = cpue > 0, cpue.shape[1]
    assert priors.log_r
    traits = [priors.log_k_in_use, priors.log_r, *[priors.log_q] * strategies]
    errors = [priors.process, *[priors.observation] * strategies]
    # A strategy that an area never saw has no error to estimate, and a vague prior would wander.
    unseen = np.column_stack([np.zeros(len(cpue), bool), ~fitted.any(axis=2)])
    return SchaeferModel(
        catch_t=catch_t,
        log_cpue=np.log(np.where(fitted, cpue, 1.0)),
        fitted=fitted,
        normal=np.array([(prior.mean, prior.sd) for prior in traits]).T,
        between=np.array([(p.between_areas.shape, p.between_areas.rate) for p in traits]).T,
        errors=np.where(unseen, 10.0, np.array([(p.shape, p.rate) for p in errors]).T[:, None]),
    )


def draw(model: SchaeferModel, settings: McmcSettings) -> Posterior | None:
    """None if there is no mode to start from.

    The sampler moves on axes that the mode's curvature makes independent. That mode holds
    the variances at a guess from the CPUE's yearly changes.
    """
    seen = np.ma.masked_array(model.log_cpue, ~model.fitted)
    change = (np.ma.diff(seen) ** 2).mean(axis=(1, 2)).filled(0.1)[:, None] / 3
    counts = np.column_stack([np.full(len(seen), seen.shape[2]), model.fitted.sum(axis=2)]) / 2
    shape, rate = model.errors
    log_k = np.maximum(model.normal[0, 0], np.log(8 * model.catch_t.max(axis=1)))
    level = seen.max(axis=2).filled(seen.max())
    traits = np.column_stack(
        [log_k, np.full(len(seen), model.normal[0, 1]), level - log_k[:, None]]
    )
    shared = model.shapes["means"][0]
    start = [
        traits,
        np.log((rate + counts * change) / (shape + counts)),
        0 * model.catch_t,
        traits.mean(axis=0)[:shared],
        np.log(model.between[1] / model.between[0])[:shared],
    ]
    # The posterior variance of a log variance is about 1 / (shape + half the observations).
    held = [
        0 * traits,
        1 / (shape + counts),
        0 * model.catch_t,
        np.zeros(shared),
        1 / (model.between[0] + len(seen) / 2)[:shared],
    ]
    x, spread = (np.concatenate([np.ravel(part) for part in parts]) for parts in (start, held))
    endless = np.full(x.size, np.inf)
    parameters = Parameters([""] * x.size, x[None], -endless, endless, spread == 0)
    mode = fit(filtered := Filtered(model), parameters, 5000)
    if mode.covariance is None:
        return None
    posterior = sample(
        filtered,
        replace(parameters, free=np.ones(x.size, bool)),
        mode.x,
        mode.covariance + np.diag(spread),
        lambda x: 0 * x[0],
        chains=settings.chains,
        warmup=settings.warmup,
        draws=settings.draws,
        seed=settings.seed,
        target_accept=settings.target_accept,
    )
    return Posterior.of(np.asarray(_restored(filtered, posterior.draws)), posterior.divergences)


@jax.jit
def _restored(filtered: Filtered, chains: Array) -> Array:
    return jax.vmap(jax.vmap(filtered.restore))(chains)[0]
