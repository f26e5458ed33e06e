"""Draws of one stock's parameters and states, by each method."""

from dataclasses import dataclass
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from scipy import special, stats

from prawnstock.errors import FitError
from prawnstock.numerics.estimation import Fit, delta_method
from prawnstock.numerics.estimation.mcmc import Posterior, sample_unbounded, until_converged
from prawnstock.numerics.estimation.newton import find_mode
from prawnstock.numerics.estimation.optimise import positive_inverse
from prawnstock.numerics.settings import McmcSettings
from prawnstock.stocks.biomass_dynamics.subject import SurplusSubject
from prawnstock.stocks.biomass_dynamics.surplus import SurplusModel

DRAWS = 2000
# How many sizes of the errors are tried, and their spread over that of the fit.
_SIZES, _WIDER = 64, 1.3
# Far from the best fit the guide misleads, and a chain that starts there would stick without this.
_DAMPING = 0.9


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Scored:
    """The same posterior, of the free parameters alone, with rK and each state as standard scores.

    A state's is against that which last year's and all later indices would together suggest. Its
    spread then hardly depends on the errors, so a small one forms no funnel. The later indices
    also hold a low stock, which under a set catch magnifies any error from year to year.
    """

    model: SurplusModel
    held: np.ndarray
    """The best fit."""
    free: np.ndarray
    """The positions of the free parameters."""

    def _guide(self, x: Array) -> tuple[Array, Array, Array]:
        """By year: the weight of the expected state, what the indices add to it, and the spread."""
        parts, own = self.model.unpack(x), self.model.observations
        in_year = own.row == jnp.arange(parts.depletion.size)[:, None]
        weights = own.used * jnp.exp(-own.log_variances(parts.observation_sd))
        seen = in_year @ (weights * (own.log_value - parts.k - parts.q[own.series]))
        precision, best = jnp.exp(-2 * parts.process_sd), jnp.asarray(self.held)[-seen.size :]
        step = partial(self.model.next_state, x, catch_t=jnp.append(self.model.catch_t, 0.0))
        after, slope = jax.jvp(step, (best,), (jnp.ones(seen.size),))

        def earlier(later: tuple[Array, Array], now: tuple[Array, ...]) -> tuple[tuple, tuple]:
            """An information filter, run backwards, with each step a line about the best fit."""
            (weight, pull), (own_weight, own_pull, slope, offset) = later, now
            kept = slope * precision / (precision + weight)
            found = own_weight + kept * slope * weight, own_pull + kept * (pull - weight * offset)
            return found, found

        by_year = in_year @ weights, seen, slope, after - slope * best
        weight, seen = jax.lax.scan(earlier, (jnp.zeros(()),) * 2, by_year, reverse=True)[1]
        variance = 1 / (precision + weight)
        return _DAMPING * variance * precision, variance * seen, jnp.sqrt(variance)

    def _rk_spread(self, x: Array) -> Array:
        """Roughly that of ln rK. The catches fix the mean surplus to within the process error."""
        surplus_over_error = jnp.exp(x[1] - x[4]) * np.sqrt(self.model.catch_t.size) / 3
        return (1 + surplus_over_error**2) ** -0.5

    def scores(self, x: Array) -> Array:
        trust, seen, spread = self._guide(x)
        states = x[-trust.size :]
        centre = trust * (states - self.model.deviations(x)) + seen
        scored = x.at[-trust.size :].set((states - centre) / spread)
        return scored.at[0].set((x[0] - self.held[0]) / self._rk_spread(x))[self.free]

    def restore(self, z: Array) -> tuple[Array, Array]:
        """The model's own x, and the log of the Jacobian."""
        x = jnp.asarray(self.held).at[self.free].set(z)
        x = x.at[0].set(self.held[0] + x[0] * (rk_spread := self._rk_spread(x)))
        trust, seen, spread = self._guide(x)

        def year(expected: Array, now: tuple[Array, ...]) -> tuple[Array, Array]:
            state = now[0] * expected + now[1]
            return self.model.next_state(x, state, now[2]), state

        by_year = trust, seen + spread * x[-trust.size :], jnp.append(self.model.catch_t, 0.0)
        states = jax.lax.scan(year, x[3], by_year)[1]
        return x.at[-trust.size :].set(states), jnp.log(spread).sum() + jnp.log(rk_spread)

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
        found = sample_unbounded(scored, centre.value, covariance, plan, dense=True)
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


def by_laplace(subject: SurplusSubject, fit: Fit) -> np.ndarray:
    """Log states by draw, from a mixture of normal approximations over the sizes of the errors.

    One approximation at the best sizes is far too narrow, since the data hardly tell process error
    from observation error. So each of a spread of sizes is weighted by its marginal likelihood.
    """
    parameters, seed = subject.parameters, subject.settings.mcmc.seed
    assert fit.covariance is not None
    free = np.flatnonzero(parameters.free)
    errors, rest = np.intersect1d(free, subject.errors), np.setdiff1d(free, subject.errors)
    scores = stats.norm.ppf(stats.qmc.Sobol(errors.size, seed=seed).random(_SIZES))
    steps = _WIDER * scores @ np.linalg.cholesky(fit.covariance[np.ix_(errors, errors)]).T
    model, parts, log_weights = jax.device_put(subject.model), [], []
    for score, step in zip(scores, steps, strict=True):
        x = fit.x.copy()
        x[errors] += step
        if (x < parameters.lower).any() or (x > parameters.upper).any():
            continue
        mode = find_mode(model, x, rest, 1e-4)
        if mode and (inverse := positive_inverse(mode.curvature[np.ix_(rest, rest)])) is not None:
            parts.append((mode.x, root := np.linalg.cholesky(inverse)))
            log_weights.append(np.log(np.diag(root)).sum() - mode.value + score @ score / 2)
    if not parts:
        raise FitError("The Laplace approximation failed. Try biomass_dynamics.method: mcmc.")
    ends = np.cumsum(special.softmax(log_weights))
    chosen = np.searchsorted(ends, (np.arange(DRAWS // 2) + 0.5) / (DRAWS // 2))
    rng, drawn = np.random.default_rng(seed), []
    for number in chosen:
        (x, root), step = parts[number], np.zeros(fit.x.size)
        step[rest] = root @ rng.standard_normal(rest.size)
        drawn += [x + step, x - step]
    return np.asarray(_log_states(subject.model, np.array([fit.x, *drawn])))


def by_curvature(subject: SurplusSubject, fit: Fit) -> np.ndarray:
    """For a fit without process error: normal draws in opposite pairs, whose medians are the fit's.

    The variance allows for the parameters that were estimated.
    """
    assert fit.covariance is not None
    free, model = subject.parameters.free, subject.model
    state = delta_method(SurplusModel.derived, model, fit.x, fit.covariance, light=True)[
        "log_state"
    ]
    root = state.jacobian[:, free] @ np.linalg.cholesky(fit.covariance[np.ix_(free, free)])
    count = model.observations.used.sum()
    root *= np.sqrt(count / max(count - free.sum() + model.indices, 1))
    rng = np.random.default_rng(subject.settings.mcmc.seed)
    half = rng.standard_normal((DRAWS // 2, free.sum())) @ root.T
    return state.value + np.vstack([0 * half[:1], half, -half])
