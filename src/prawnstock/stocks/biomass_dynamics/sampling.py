"""Draws of one stock's parameters and states, by each method."""

from dataclasses import dataclass

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.numerics.estimation import Fit, delta_method
from prawnstock.numerics.estimation.mcmc import Posterior, sample_unbounded, until_converged
from prawnstock.numerics.settings import McmcSettings
from prawnstock.stocks.biomass_dynamics.subject import SurplusSubject
from prawnstock.stocks.biomass_dynamics.surplus import SurplusModel

DRAWS = 2000


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Scored:
    """The same posterior, of the free parameters alone, with each state as a standard score.

    The score is against the state that last year's and this year's indices would together suggest.
    Its spread then hardly depends on the errors, so a small one forms no funnel.
    """

    model: SurplusModel
    held: np.ndarray
    free: np.ndarray
    """Their positions."""

    def _guide(self, x: Array) -> tuple[Array, Array, Array]:
        """By year: the weight of the expected state, what the indices add to it, and the spread."""
        parts, own = self.model.unpack(x), self.model.observations
        in_year = own.row == jnp.arange(parts.depletion.size)[:, None]
        weights = own.used * jnp.exp(-own.log_variances(parts.observation_sd))
        precision = jnp.exp(-2 * parts.process_sd)
        variance = 1 / (precision + in_year @ weights)
        seen = in_year @ (weights * (own.log_value - parts.k - parts.q[own.series]))
        return variance * precision, variance * seen, jnp.sqrt(variance)

    def scores(self, x: Array) -> Array:
        trust, seen, spread = self._guide(x)
        states = x[-trust.size :]
        centre = trust * (states - self.model.deviations(x)) + seen
        return x.at[-trust.size :].set((states - centre) / spread)[self.free]

    def restore(self, z: Array) -> tuple[Array, Array]:
        """The model's own x, and the log of the Jacobian."""
        x = jnp.asarray(self.held).at[self.free].set(z)
        trust, seen, spread = self._guide(x)

        def year(expected: Array, now: tuple[Array, ...]) -> tuple[Array, Array]:
            state = now[0] * expected + now[1]
            return self.model.next_state(x, state, now[2]), state

        by_year = trust, seen + spread * x[-trust.size :], jnp.append(self.model.catch_t, 0.0)
        states = jax.lax.scan(year, x[3], by_year)[1]
        return x.at[-trust.size :].set(states), jnp.log(spread).sum()

    def objective(self, x: Array) -> dict[str, Array]:
        own, stretch = self.restore(x)
        return self.model.objective(own) | {"jacobian": -stretch}

    def derived(self, x: Array) -> dict[str, Array]:
        return self.model.derived(self.restore(x)[0])


def by_mcmc(subject: SurplusSubject, fit: Fit) -> tuple[np.ndarray, Posterior]:
    """Log states by draw, and the chains. The fit only gives the sampler its axes."""
    assert fit.covariance is not None
    scored = Scored(subject.model, fit.x, np.flatnonzero(subject.parameters.free))
    centre = delta_method(_scores, scored, fit.x, fit.covariance, light=True)["scores"]
    covariance = centre.jacobian @ fit.covariance @ centre.jacobian.T

    def run(plan: McmcSettings) -> Posterior:
        found = sample_unbounded(scored, centre.value, covariance, plan)
        x = np.asarray(_restored(scored, found.draws))
        return Posterior.of(x, found.divergences, scored.free)

    posterior = until_converged(run, subject.settings.mcmc)
    assert posterior
    drawn = np.concatenate(posterior.draws)
    kept = np.linspace(0, len(drawn) - 1, DRAWS + 1).round().astype(int)
    return np.asarray(_log_states(subject.model, drawn[kept])), posterior


def _scores(scored: Scored, x: Array) -> dict[str, Array]:
    return {"scores": scored.scores(x)}


@jax.jit
def _restored(scored: Scored, chains: Array) -> Array:
    return jax.vmap(jax.vmap(scored.restore))(chains)[0]


@jax.jit
def _log_states(model: SurplusModel, draws: Array) -> Array:
    return jax.vmap(model.derived)(draws)["log_state"]


def around(subject: SurplusSubject, fit: Fit) -> np.ndarray:
    """Log states from the normal approximation, in opposite pairs, whose medians are the fit's.

    Without process error, the variance allows for the parameters that were estimated.
    """
    assert fit.covariance is not None
    free, model = subject.parameters.free, subject.model
    state = delta_method(SurplusModel.derived, model, fit.x, fit.covariance, light=True)[
        "log_state"
    ]
    root = state.jacobian[:, free] @ np.linalg.cholesky(fit.covariance[np.ix_(free, free)])
    if not model.has_process:
        count = model.observations.used.sum()
        root *= np.sqrt(count / max(count - free.sum() + model.indices, 1))
    rng = np.random.default_rng(subject.settings.mcmc.seed)
    half = rng.standard_normal((DRAWS // 2, free.sum())) @ root.T
    return state.value + np.vstack([0 * half[:1], half, -half])
