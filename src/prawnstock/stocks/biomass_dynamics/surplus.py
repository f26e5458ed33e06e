"""The surplus production model of one stock, with any number of indices."""

from dataclasses import dataclass, field
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.stocks.biomass_dynamics.dynamics import b_msy_over_k, next_depletion
from prawnstock.stocks.series import Observations

TRAITS = ("k", "r", "shape", "starting_depletion")
# Above this r, annual steps overshoot K by more each time. Its prior falls away there.
HIGHEST_R, _WALL = 2.0, 0.05


class Parts(NamedTuple):
    """The logs of the parameters."""

    k: Array
    r: Array
    shape: Array
    start: Array
    process_sd: Array
    q: Array
    observation_sd: Array
    depletion: Array
    """At the start of each year, and of the one after the last."""


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class SurplusModel:
    """x is the logs of rK, r, n, the first B/K, the process error, and each index's qK and error.

    With process error, each year's log B/K follows. The data fix the products far better than K.
    """

    catch_t: np.ndarray
    observations: Observations
    """Their `timing` weights the biomass at the start of the year and at its end."""
    normal: np.ndarray
    """(mean or precision, trait): the priors of the logs of TRAITS. A precision of 0 is none."""
    log_q_prior: np.ndarray
    """Its mean and precision."""
    errors: np.ndarray
    """(process or observation, shape or rate): the gamma priors of the precisions."""
    indices: int = field(metadata={"static": True})
    has_process: bool = field(metadata={"static": True})

    def unpack(self, x: Array) -> Parts:
        log_k, (log_qk, log_sd, states) = (
            x[0] - x[1],
            jnp.split(x[5:], [self.indices, 2 * self.indices]),
        )
        if not self.has_process:

            def year(state: Array, catch_t: Array) -> tuple[Array, Array]:
                return (self.next_state(x, state, catch_t),) * 2

            states = jnp.append(x[3], jax.lax.scan(year, x[3], jnp.asarray(self.catch_t))[1])
        return Parts(log_k, x[1], x[2], x[3], x[4], log_qk - log_k, log_sd, states)

    @staticmethod
    def next_state(x: Array, states: Array, catch_t: Array | np.ndarray) -> Array:
        catch_over_k, (r, shape) = catch_t * jnp.exp(x[1] - x[0]), jnp.exp(x[1:3])
        return jnp.log(next_depletion(jnp.exp(states), r, catch_over_k, shape))

    def deviations(self, x: Array) -> Array:
        """The process error in each year's log B/K."""
        states = self.unpack(x).depletion
        return states - jnp.append(x[3], self.next_state(x, states[:-1], self.catch_t))

    def seen(self, parts: Parts) -> Array:
        biomass_t = jnp.exp(parts.k + parts.depletion)
        return self.observations.seen(jnp.column_stack([biomass_t[:-1], biomass_t[1:]]))

    def objective(self, x: Array) -> dict[str, Array]:
        parts, own = self.unpack(x), self.observations
        (mean, precision), (q_mean, q_precision) = self.normal, self.log_q_prior
        squares = precision @ (jnp.stack(parts[:4]) - mean) ** 2
        squares += q_precision * ((parts.q - q_mean) ** 2).sum()
        squares += (jnp.maximum(parts.r - np.log(HIGHEST_R), 0) / _WALL) ** 2
        found = {
            "indices": own.misfit(self.seen(parts), parts.q, parts.observation_sd).sum(),
            "priors": squares / 2 + own.error_prior(parts.observation_sd, self.errors[1]),
        }
        if self.has_process:
            scores = self.deviations(x) * jnp.exp(-parts.process_sd)
            found["process"] = (parts.process_sd + scores**2 / 2).sum()
            found["priors"] += own.error_prior(parts.process_sd, self.errors[0])
        return found

    def derived(self, x: Array) -> dict[str, Array]:
        """`log_state` is the `Parts` in turn."""
        parts = self.unpack(x)
        seen = self.seen(parts)
        return {
            "log_state": jnp.hstack(parts),
            "biomass_t": jnp.exp(parts.k + parts.depletion[:-1]),
            "predicted": jnp.exp(parts.q)[self.observations.series] * seen,
            "deviations": self.deviations(x)[:-1],
            "msy": jnp.exp(x[0] - parts.shape) * b_msy_over_k(jnp.exp(parts.shape)),
        }
