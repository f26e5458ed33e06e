"""The production model's likelihood (Plagányi et al. 2022, eqs 14-18)."""

from dataclasses import dataclass, field

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.models.equilibrium import Unfished
from prawnstock.models.production import (
    FLOOR_STARTS,
    Forcing,
    Outcome,
    State,
    recruitment_multiplier,
    run,
)

# At this weight, asking for 95% of the stock in one period costs 1.6 log-likelihood units.
FLOOR_PENALTY_WEIGHT = 1e4


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class ProductionModel:
    """The model with its data. x = (ln K, ln availabilities, deviations from the second year).

    Arrays of availability run one year past the data, into the year of the advice.
    """

    unit_stock: Unfished
    catch_t: np.ndarray
    fixed_availability: np.ndarray
    availability_design: np.ndarray
    """(year, period, parameter): 1 where that parameter is the availability."""
    deviation_periods: np.ndarray
    recruitment_sigma: float
    prior_mean: np.ndarray
    prior_sd: np.ndarray
    observed: np.ndarray
    """Standardised CPUE by year and period, or by year in one column; 1 where it is not fitted."""
    fitted: np.ndarray
    effort_shares: np.ndarray | None
    """For annual observations: each period's share of the year's effort."""
    catchability: float | None
    observation_sigma: float | None
    availabilities: int = field(metadata={"static": True})

    def availability(self, x: Array) -> Array:
        estimated = jnp.exp(x[1 : 1 + self.availabilities])
        return self.fixed_availability + self.availability_design @ estimated

    def deviations(self, x: Array | np.ndarray) -> Array:
        return jnp.asarray(x)[1 + self.availabilities :]

    def history(self, x: Array) -> tuple[State, Outcome]:
        """Run from the unfished state. The first year has mean recruitment."""
        stock, state = self.unit_stock.scaled(jnp.exp(x[0]))
        by_year = jnp.append(
            1.0, recruitment_multiplier(self.deviations(x), self.recruitment_sigma)
        )
        multiplier = jnp.where(self.deviation_periods, by_year[:, None], 1.0)
        return run(stock, state, Forcing(multiplier, self.availability(x)[:-1], self.catch_t))

    def observe(self, available_t: Array) -> tuple[Array, Array, Array]:
        """Log residuals (0 where not fitted), q (eq. 17) and σ (eq. 16)."""
        seen_t = available_t
        if self.effort_shares is not None:
            seen_t = (available_t * self.effort_shares).sum(axis=1, keepdims=True)
        log_ratio = jnp.log(self.observed) - jnp.log(jnp.where(self.fitted, seen_t, 1.0))
        if self.catchability is None:
            log_q = jnp.mean(log_ratio, where=self.fitted)
        else:
            log_q = jnp.log(self.catchability)
        residuals = jnp.where(self.fitted, log_ratio - log_q, 0.0)
        if self.observation_sigma is None:
            sigma = jnp.sqrt(jnp.mean(residuals**2, where=self.fitted))
        else:
            sigma = jnp.asarray(self.observation_sigma)
        return residuals, jnp.exp(log_q), sigma

    def objective(self, x: Array) -> dict[str, Array]:
        _, outcome = self.history(x)
        residuals, _, sigma = self.observe(outcome.available_t)
        excess = jnp.log(jnp.maximum(outcome.harvest_sought, FLOOR_STARTS) / FLOOR_STARTS)
        return {
            "cpue": self.fitted.sum() * jnp.log(sigma) + (residuals**2).sum() / (2 * sigma**2),
            "recruitment": (((self.deviations(x) - self.prior_mean) / self.prior_sd) ** 2).sum()
            / 2,
            "floor": FLOOR_PENALTY_WEIGHT * (excess**3).sum(),
        }

    def derived(self, x: Array) -> dict[str, Array]:
        state, outcome = self.history(x)
        residuals, q, sigma = self.observe(outcome.available_t)
        availability = self.availability(x)
        # F (eq. 4) has no value where availability is 0; there the whole stock stands in.
        selected = jnp.where(availability[:-1] > 0, availability[:-1], 1.0)
        return {
            "k_t": jnp.exp(x[0]),
            "catchability": q,
            "observation_sigma": sigma,
            "residuals": residuals,
            "spawning_biomass_t": outcome.spawning_t.sum(axis=1),
            "recruits_millions": outcome.recruits.sum(axis=1),
            "recruitment_deviation": self.deviations(x),
            "availability": availability[:-1],
            "available_biomass_t": outcome.available_t,
            "mean_available_biomass_t": outcome.available_t.sum(axis=1)
            / jnp.maximum((availability[:-1] > 0).sum(axis=1), 1),
            "predicted_cpue": q * outcome.available_t,
            "fished_proportion": (outcome.harvest_sought / selected).sum(axis=1),
            "harvest_sought": outcome.harvest_sought,
            "next_availability": availability[-1],
            "survivors": state.survivors,
            "spawned_t": state.spawned_t,
        }
