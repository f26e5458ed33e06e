"""The posterior by NumPyro's No-U-Turn sampler."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from numpyro import diagnostics
from numpyro.infer import MCMC, NUTS

from prawnstock.numerics.estimation.interface import Model, Parameters
from prawnstock.numerics.estimation.optimise import total_objective
from prawnstock.numerics.settings import McmcSettings

# Beyond a bound the prior falls away as a normal density with this standard deviation.
_WALL = 0.05
_RETRIES = 2


@dataclass(frozen=True)
class Posterior:
    """Draws of `x` by chain, and the sampler's own checks for each free parameter."""

    draws: np.ndarray
    r_hat: np.ndarray
    effective_size: np.ndarray
    divergences: int

    @classmethod
    def of(
        cls, draws: np.ndarray, divergences: int, free: np.ndarray | slice = slice(None)
    ) -> "Posterior":
        r_hat = np.asarray(diagnostics.split_gelman_rubin(draws[:, :, free]))
        return cls(
            draws,
            r_hat,
            np.asarray(diagnostics.effective_sample_size(draws[:, :, free])),
            divergences,
        )

    def verdict(self, limits: McmcSettings) -> dict:
        """The worst figures, and a `failure` that is empty if they are within the limits."""
        r_hat, size = self.r_hat.max(), self.effective_size.min()
        faults = [
            f"R-hat is {r_hat:.3f}" * (not r_hat <= limits.max_r_hat),
            f"the effective size is {size:.0f}" * (not size >= limits.min_effective_size),
            f"{self.divergences} draws diverged"
            * (self.divergences > limits.max_divergent * self.draws[..., 0].size),
        ]
        failure = (
            f"Its chains cannot be trusted: {', '.join(filter(None, faults))}. Raise draws or "
            "target_accept."
        )
        figures = {"r_hat": r_hat, "effective_size": size, "divergences": self.divergences}
        return figures | {"failure": failure * any(faults)}


def until_converged(
    run: Callable[[McmcSettings], Posterior | None], settings: McmcSettings
) -> Posterior | None:
    """Chains that fail their limits start again, twice as long and with smaller steps.

    The caller must still judge what it is given, which may be the last of them.
    """
    for _ in range(_RETRIES):
        if (posterior := run(settings)) is None or not posterior.verdict(settings)["failure"]:
            return posterior
        longer = {"warmup": 2 * settings.warmup, "draws": 2 * settings.draws}
        finer = {"target_accept": (1 + settings.target_accept) / 2}
        settings = settings.model_copy(update=longer | finer)
    return run(settings)


def sample(
    model: Model,
    parameters: Parameters,
    centre: np.ndarray,
    covariance: np.ndarray,
    log_prior: Callable[[Array], Array],
    *,
    chains: int,
    warmup: int,
    draws: int,
    seed: int,
    target_accept: float = 0.9,
    bend: Callable[[Array], Array] = jnp.asarray,
) -> Posterior:
    """The chains start scattered around a fit, whose covariance takes out most correlation.

    `bend` takes out more, by mapping `x` to another. It must keep volume, as a shear does.
    """
    free = parameters.free
    root = np.zeros((free.size, free.sum()))
    root[free] = np.linalg.cholesky(covariance[np.ix_(free, free)])

    def potential(z: Array) -> Array:
        x = bend(centre + root @ z)
        beyond = jnp.where(free, x - jnp.clip(x, parameters.lower, parameters.upper), 0.0)
        return total_objective(x, model) - log_prior(x) + ((beyond / _WALL) ** 2).sum() / 2

    kernel = NUTS(potential_fn=potential, target_accept_prob=target_accept)
    sampler = MCMC(kernel, num_warmup=warmup, num_samples=draws, progress_bar=False)
    scattered = np.random.default_rng(seed).normal(0, 0.5, (chains, free.sum()))
    starts = drawn_in(jax.jit(potential), scattered)

    @jax.jit
    def chain(key: Array, start: Array) -> tuple[Array, Array]:
        sampler.run(key, init_params=start, extra_fields=("diverging",))
        return sampler.get_samples(), sampler.get_extra_fields()["diverging"].sum()

    runs = list(map(chain, jax.random.split(jax.random.key(seed), chains), starts))
    x = jax.vmap(jax.vmap(bend))(centre + np.array([z for z, _ in runs]) @ root.T)
    return Posterior.of(np.asarray(x), int(sum(count for _, count in runs)), free)


def drawn_in(potential: Callable[[Array], Array], starts: np.ndarray) -> np.ndarray:
    """Each start, halved until it is plausible. A chain never leaves a stock that has collapsed.

    A draw of a normal posterior is above its mode by half the number of parameters, on average.
    """
    starts, size = starts.copy(), starts.shape[1]
    highest = potential(jnp.zeros(size)) + size
    for start in starts:
        while start.any() and not potential(jnp.asarray(start)) <= highest:
            start /= 2
    return starts


def sample_unbounded(
    model: Model,
    centre: np.ndarray,
    covariance: np.ndarray,
    settings: McmcSettings,
    dense: bool = False,
) -> Posterior:
    """As `sample`, for a model whose objective holds its priors, with every parameter free.

    Models of one shape share the compiled sampler. The chains start more widely than the fit's
    own spread, so that R-hat can show a posterior that they fail to cross. With `dense`, the
    warm-up learns the correlations that the fit missed, which suits a few dozen parameters.
    """
    root = np.linalg.cholesky(covariance)
    starts = np.random.default_rng(settings.seed).normal(0, 1.5, (settings.chains, centre.size))
    keys = jax.random.split(jax.random.key(settings.seed), settings.chains)
    plan = settings.warmup, settings.draws, settings.target_accept, dense
    runs = [
        _chain(model, centre, root, key, start, plan)
        for key, start in zip(keys, starts, strict=True)
    ]
    x = centre + np.array([z for z, _ in runs]) @ root.T
    return Posterior.of(x, int(sum(count for _, count in runs)))


@partial(jax.jit, static_argnames="plan")
def _chain(
    model: Model,
    centre: Array,
    root: Array,
    key: Array,
    start: Array,
    plan: tuple[int, int, float, bool],
) -> tuple[Array, Array]:
    warmup, draws, target_accept, dense = plan
    kernel = NUTS(
        potential_fn=lambda z: total_objective(centre + root @ z, model),
        target_accept_prob=target_accept,
        dense_mass=dense,
    )
    sampler = MCMC(kernel, num_warmup=warmup, num_samples=draws, progress_bar=False)
    sampler.run(key, init_params=start, extra_fields=("diverging",))
    return sampler.get_samples(), sampler.get_extra_fields()["diverging"].sum()
