"""The delay-difference model's likelihood."""

from dataclasses import dataclass, field

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.stocks.delay_difference.dynamics import (
    Life,
    Period,
    Survivors,
    equilibrium,
    seasonal_shares,
    step,
)
from prawnstock.stocks.production import floor_penalty

# A year with no observation takes the recruitment of its neighbours, with this log error.
UNSEEN_SIGMA = 0.5


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class DelayModel:
    """x = (ln q of each fleet, the two of `season_of`, ln starting factor, ln qR of each year).

    Recruitment is multiplied by the first q, since CPUE fixes that product far better than either.
    """

    life: Life
    fishing: np.ndarray
    """(fleet, year, period) of effort, or the catch as if of one fleet."""
    observed: np.ndarray
    """CPUE or catch; 1 where it is not fitted."""
    fitted: np.ndarray
    neighbours: np.ndarray
    """(year, year): each row averages the years that an unseen year follows, or picks itself."""
    spawning: np.ndarray
    driver: str = field(metadata={"static": True})
    spawners_at: str = field(default="start", metadata={"static": True})
    biomass_at: str = field(default="mean", metadata={"static": True})

    def spawners(self, periods: Period) -> Array:
        """Of each year, in millions."""
        if self.spawners_at == "start":
            return periods.numbers @ self.spawning
        # Nothing grows within a period, so numbers fall as biomass does.
        return (periods.numbers * periods.mean_biomass_t / periods.biomass_t) @ self.spawning

    def biomass_t(self, periods: Period) -> Array:
        """Each year's mean over its periods."""
        return (periods.biomass_t if self.biomass_at == "start" else periods.mean_biomass_t).mean(
            -1
        )

    def unpack(self, x: Array) -> tuple[Array, Array, Array, Array]:
        """Catchabilities, the seasonal shares, the starting factor and annual recruits."""
        fleets = len(self.fishing)
        shares = seasonal_shares(x[fleets : fleets + 2], self.observed.shape[1])
        return jnp.exp(x[:fleets]), shares, jnp.exp(x[fleets + 2]), jnp.exp(x[fleets + 3 :] - x[0])

    def history(self, x: Array) -> Period:
        """From a multiple of the unfished stock that the first year's recruitment would keep up."""
        q, shares, factor, recruits = self.unpack(x)
        unfished = equilibrium(
            self.life,
            factor * recruits[0] * shares,
            jnp.full(shares.size, jnp.exp(-self.life.mortality)),
        )
        fishing = jnp.tensordot(q, self.fishing, 1) if self.driver == "effort" else self.fishing[0]
        periods = jax.lax.scan(
            lambda left, now: step(self.life, left, *now, self.driver),
            Survivors(*(part[-1] for part in unfished)),
            (jnp.outer(recruits, shares).ravel(), fishing.ravel()),
        )[1]
        return Period(*(series.reshape(fishing.shape) for series in periods))

    def observe(self, x: Array, periods: Period) -> tuple[Array, Array, Array]:
        """Predictions, residuals (0 where not fitted) and their standard deviation."""
        by_effort = self.driver == "effort"
        predicted = periods.catch_t if by_effort else jnp.exp(x[0]) * periods.mean_biomass_t
        scale = jnp.sqrt if by_effort else jnp.log
        residuals = scale(self.observed) - scale(jnp.where(self.fitted, predicted, 1.0))
        return predicted, residuals, jnp.sqrt(jnp.mean(residuals**2, where=self.fitted))

    def objective(self, x: Array) -> dict[str, Array]:
        periods, logs = self.history(x), x[len(self.fishing) + 3 :]
        return {
            "catch" if self.driver == "effort" else "cpue": self.fitted.sum()
            * (jnp.log(self.observe(x, periods)[2]) + 0.5),
            "unseen_years": (((logs - self.neighbours @ logs) / UNSEEN_SIGMA) ** 2).sum() / 2,
            "floor": floor_penalty(periods.harvest_sought) * (self.driver == "catch"),
        }

    def derived(self, x: Array) -> dict[str, Array]:
        periods, (q, shares, factor, recruits) = self.history(x), self.unpack(x)
        predicted, residuals, sigma = self.observe(x, periods)
        cosine, sine = x[len(q) : len(q) + 2]
        return {
            "catchability": q,
            "recruitment_peak": jnp.arctan2(sine, cosine) / (2 * jnp.pi) % 1,
            "recruitment_concentration": jnp.hypot(sine, cosine),
            "starting_factor": factor,
            "observation_sigma": sigma,
            "recruitment_shares": shares,
            "recruits_millions": recruits,
            "spawners_millions": self.spawners(periods),
            "spawning_biomass_t": self.biomass_t(periods),
            "predicted": predicted,
            "residuals": residuals,
            "harvest_sought": periods.harvest_sought,
        }
