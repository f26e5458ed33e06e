"""Draws of the production model's stock, year by year. They have the methods of `Dynamics`."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.stocks.interface import Year
from prawnstock.stocks.production.dynamics import Outcome, State, recruitment_multiplier
from prawnstock.stocks.production.projection import Outlook, effort_of, one_year
from prawnstock.stocks.production.reporting import Reporting
from prawnstock.stocks.series import Series


class Draws(NamedTuple):
    """Every array has the draw as its first axis."""

    outlook: Outlook
    recruitment_sigma: np.ndarray
    recruitment_periods: np.ndarray
    """Whether a year's deviation multiplies each period's recruits."""
    catchability: np.ndarray
    """NaN if the data do not tell it."""
    hyperstability: np.ndarray
    index_q: np.ndarray


@jax.jit
@jax.vmap
def _advance(draw: Draws, f: Array, shock: Array) -> tuple[State, Outcome, Array]:
    sigma = draw.recruitment_sigma
    # A shock of exactly 0 asks for mean recruitment, and not for the lognormal's median.
    varies = draw.recruitment_periods & (shock != 0)
    recruitment = jnp.where(varies, recruitment_multiplier(sigma * shock, sigma), 1.0)
    state, year = one_year(draw.outlook._replace(recruitment=recruitment), f)
    rate, power = jnp.asarray(draw.catchability), jnp.asarray(draw.hyperstability)
    return state, year, effort_of(f, draw.outlook, year.available_t, rate, power)


@dataclass(frozen=True)
class Future:
    """F is the sum of the periods' fished proportions. Availability stays as in the first year."""

    draws: Draws
    highest_f: float
    reporting: Reporting

    def take(self, draws: np.ndarray) -> "Future":
        return replace(self, draws=jax.tree.map(lambda own: own[draws], self.draws))

    def _year(self, f: np.ndarray, shocks: np.ndarray) -> tuple[State, Outcome, np.ndarray]:
        found = _advance(self.draws, np.asarray(f, float), np.asarray(shocks, float))
        return jax.tree.map(np.asarray, found)

    def advance(self, f: np.ndarray, shocks: np.ndarray) -> tuple["Future", Year]:
        state, year, effort = self._year(f, shocks)
        draws = self.draws._replace(outlook=self.draws.outlook._replace(state=state))
        totals = np.sum(year.spawning_t, axis=1), np.sum(year.catch_t, axis=1)
        return replace(self, draws=draws), Year(*totals, effort, np.array(f, float))

    def records(
        self, f: np.ndarray, shocks: np.ndarray, year: int, rng: np.random.Generator
    ) -> list[Series]:
        draws, (_, outcome, _) = self.draws, self._year(f, shocks)
        catch_t, biomass_t = np.asarray(outcome.catch_t), np.asarray(outcome.biomass_t)
        cpue = draws.catchability[:, None] * outcome.available_t ** draws.hyperstability[:, None]
        effort = catch_t / np.where(catch_t > 0, cpue, 1.0)
        return [
            self.reporting.of_year(year, *own, rng)
            for own in zip(catch_t, effort, biomass_t, draws.index_q, strict=True)
        ]
