"""The production model's likelihood (Plagányi et al. 2022, eqs 14-18)."""

from dataclasses import dataclass, field
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.stocks.production.dynamics import (
    Forcing,
    Outcome,
    State,
    floor_penalty,
    recruitment_multiplier,
    run,
)
from prawnstock.stocks.production.equilibrium import SteepnessCurve, Unfished
from prawnstock.stocks.production.schemas import INDEX_Q, INDEX_SD
from prawnstock.stocks.series import VAGUE, Observations


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class ProductionModel:
    """The model with its data.

    x = (ln K, ln availabilities, deviations from the second year on, extras).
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

    weights: np.ndarray | float = 1.0
    """Of each observation's log likelihood."""
    min_sigma: float = 0.0
    extras: tuple[str, ...] = field(default=(), metadata={"static": True})
    """Any of `steepness`, `hyperstability`, `environment`, the log `recruitment_sigma`, and the
    logs `catchability` and `observation_sigma`, which then have no closed form. Each index adds
    the logs of its q and its error."""
    steepness_curve: SteepnessCurve | None = None
    climate: np.ndarray | None = None
    """By year, what `environment` multiplies in log recruitment (row 0) and in log q (row 1)."""
    has_prior: np.ndarray | bool = False
    """Which deviations have a prior from other evidence, and so say nothing of σR."""
    indices: Observations | None = None
    """They measure the whole stock, whatever its availability to the fleet."""
    index_names: tuple[str, ...] = field(default=(), metadata={"static": True})
    index_error_prior: tuple[float, float] = VAGUE
    indices_alone: bool = field(default=False, metadata={"static": True})
    """Whether they are fitted with no CPUE. Then σ is 1, and so is q unless it is given."""

    @property
    def knows_catchability(self) -> bool:
        return not self.indices_alone or self.catchability is not None

    def of_indices(self, x: Any, prefix: str) -> Array:
        """Each index's log q, or its log error."""
        return jnp.array([self.extra(x, prefix + name) for name in self.index_names])

    def positions(self, x: np.ndarray, prefix: str) -> list[int]:
        """Where those lie in x."""
        return [self.extra(range(x.size), prefix + name) for name in self.index_names]

    def index_counts(self) -> np.ndarray:
        """How many values of each index are fitted."""
        if self.indices is None:
            return np.zeros(0, int)
        counts = np.bincount(self.indices.series, self.indices.used, len(self.index_names))
        return counts.astype(int)

    @property
    def observation_count(self) -> int:
        return int(self.fitted.sum() + self.index_counts().sum())

    def availability(self, x: Array) -> Array:
        estimated = jnp.exp(x[1 : 1 + self.availabilities])
        return self.fixed_availability + self.availability_design @ estimated

    def deviations(self, x: Array | np.ndarray) -> Array:
        return x[1 + self.availabilities : len(x) - len(self.extras)]  # type: ignore[return-value]

    def extra(self, x: Any, name: str, otherwise: Any = None) -> Any:
        return x[self.extras.index(name) - len(self.extras)] if name in self.extras else otherwise

    def unfished(self, x: Array) -> Unfished:
        unit = self.unit_stock
        if self.steepness_curve is not None:
            unit = self.steepness_curve.at(unit, self.extra(x, "steepness"))
        return unit.scaled(jnp.exp(x[0]))

    def sigma_r(self, x: Any) -> Array:
        if "recruitment_sigma" not in self.extras:
            return jnp.asarray(self.recruitment_sigma)
        return jnp.exp(self.extra(x, "recruitment_sigma"))

    def deviation_sd(self, x: Any) -> Array:
        """By year, that of each deviation's distribution."""
        return jnp.where(self.has_prior, self.prior_sd, self.sigma_r(x))

    def multipliers(self, x: Any) -> Array:
        """On the curve's recruits, from the second year on.

        A deviation with a prior keeps the bias correction of the σR that it was estimated with.
        """
        deviations = self.deviations(x)
        if self.climate is not None:
            deviations = deviations + self.extra(x, "environment") * self.climate[0, 1:]
        sigma = jnp.where(self.has_prior, self.recruitment_sigma, self.sigma_r(x))
        return recruitment_multiplier(deviations, sigma)

    def forcing(self, x: Array) -> Forcing:
        """The first year has mean recruitment."""
        by_year = jnp.append(1.0, self.multipliers(x))
        multiplier = jnp.where(self.deviation_periods, by_year[:, None], 1.0)
        return Forcing(multiplier, self.availability(x)[:-1], self.catch_t)

    def history(self, x: Array) -> tuple[State, Outcome]:
        """Run from the unfished state."""
        return run(*self.unfished(x), self.forcing(x))

    def seen(self, available_t: Array, x: Array | None = None) -> Array:
        """Each period's expected CPUE over q."""
        if "hyperstability" not in self.extras and self.climate is None:
            return available_t
        is_open = available_t > 0
        logs = self.extra(x, "hyperstability", 1.0) * jnp.log(jnp.where(is_open, available_t, 1.0))
        if self.climate is not None:
            logs = logs + self.extra(x, "environment") * self.climate[1][:, None]
        return jnp.where(is_open, jnp.exp(logs), 0.0)

    def as_observed(self, by_period: Array) -> Array:
        """For annual observations, the mean over the year's effort."""
        if self.effort_shares is None:
            return by_period
        return (by_period * self.effort_shares).sum(axis=1, keepdims=True)

    def observe(self, available_t: Array, x: Array | None = None) -> tuple[Array, Array, Array]:
        """Log residuals (0 where not fitted), q (eq. 17) and σ (eq. 16)."""
        if self.indices_alone:
            q = 1.0 if self.catchability is None else self.catchability
            return jnp.zeros(self.observed.shape), jnp.asarray(q), jnp.ones(())
        seen = self.as_observed(self.seen(available_t, x))
        log_ratio = jnp.log(self.observed) - jnp.log(jnp.where(self.fitted, seen, 1.0))
        weights = self.fitted * self.weights
        if self.catchability is None:
            log_q = self.extra(x, "catchability", (weights * log_ratio).sum() / weights.sum())
        else:
            log_q = jnp.log(self.catchability)
            if "hyperstability" in self.extras:  # a fixed q then holds at the typical biomass
                log_typical = jnp.mean(jnp.log(self.observed), where=self.fitted) - log_q
                log_q += (1 - self.extra(x, "hyperstability")) * log_typical
        residuals = jnp.where(self.fitted, log_ratio - log_q, 0.0)
        if self.observation_sigma is not None:
            sigma = jnp.asarray(self.observation_sigma)
        elif "observation_sigma" in self.extras:
            sigma = jnp.exp(self.extra(x, "observation_sigma"))
        else:
            variance = (weights * residuals**2).sum() / weights.sum()
            sigma = jnp.sqrt(jnp.maximum(variance, self.min_sigma**2))
        return residuals, jnp.exp(log_q), sigma

    def objective(self, x: Array) -> dict[str, Array]:
        _, outcome = self.history(x)
        residuals, _, sigma = self.observe(outcome.available_t, x)
        each = jnp.log(sigma) + residuals**2 / (2 * sigma**2)
        estimated = "recruitment_sigma" in self.extras
        spread = self.deviation_sd(x) if estimated else self.prior_sd
        parts = {
            "cpue": (self.fitted * self.weights * each).sum(),
            "recruitment": (((self.deviations(x) - self.prior_mean) / spread) ** 2).sum() / 2,
            "floor": floor_penalty(outcome.harvest_sought),
        }
        if estimated:
            parts["recruitment"] += jnp.log(spread).sum()
            parts["priors"] = self.priors(x)
        if self.indices is not None:
            log_q, log_sd = self.of_indices(x, INDEX_Q), self.of_indices(x, INDEX_SD)
            misfits = self.indices.misfit(self.indices.seen(outcome.biomass_t), log_q, log_sd)
            for name, misfit, own_sd in zip(self.index_names, misfits, log_sd, strict=True):
                parts[f"index {name}"] = misfit + self.indices.error_prior(
                    own_sd, self.index_error_prior
                )
        return parts

    def priors(self, x: Any) -> Any:
        """With σR estimated they are flat in 1/K and in σR, which keeps both off their edges."""
        if "recruitment_sigma" not in self.extras:
            return 0.0
        return x[0] - self.extra(x, "recruitment_sigma")

    def derived(self, x: Array) -> dict[str, Array]:
        state, outcome = self.history(x)
        residuals, q, sigma = self.observe(outcome.available_t, x)
        availability, stock = self.availability(x), self.unfished(x).stock
        # F (eq. 4) has no value where availability is 0; there the whole stock stands in.
        selected = jnp.where(availability[:-1] > 0, availability[:-1], 1.0)
        spawning_t, available_t = outcome.spawning_t.sum(axis=1), outcome.available_t.sum(axis=1)
        return {
            "k_t": jnp.exp(x[0]),
            "catchability": q,
            "observation_sigma": sigma,
            "residuals": residuals,
            "spawning_biomass_t": spawning_t,
            "b_over_first_year": spawning_t / spawning_t[0],
            "recruits_millions": outcome.recruits.sum(axis=1),
            "recruitment_deviation": self.deviations(x),
            "recruitment_sigma": self.sigma_r(x),
            "mean_recruitment": self.multipliers(x).mean(),
            "recruitment_periods": jnp.asarray(self.deviation_periods, float),
            "availability": availability[:-1],
            "available_biomass_t": outcome.available_t,
            "mean_available_biomass_t": available_t
            / jnp.maximum((availability[:-1] > 0).sum(axis=1), 1),
            "available_over_mean": available_t / available_t.mean(),
            "available_over_first_year": available_t / jnp.maximum(available_t[0], 1e-9),
            "predicted_cpue": q * self.seen(outcome.available_t, x),
            "fished_proportion": (outcome.harvest_sought / selected).sum(axis=1),
            "harvest_sought": outcome.harvest_sought,
            "next_availability": availability[-1],
            "survivors": state.survivors,
            "spawned_t": state.spawned_t,
            "alpha": stock.alpha,
            "beta": stock.beta,
            "hyperstability": jnp.asarray(self.extra(x, "hyperstability", 1.0)),
            **self._derived_of_indices(x, outcome.biomass_t),
        }

    def _derived_of_indices(self, x: Array, biomass_t: Array) -> dict[str, Array]:
        if self.indices is None:
            return {}
        q, log_sd = jnp.exp(self.of_indices(x, INDEX_Q)), self.of_indices(x, INDEX_SD)
        return {
            "index_q": q,
            "index_predicted": q[self.indices.series] * self.indices.seen(biomass_t),
            "index_log_sd": jnp.exp(self.indices.log_variances(log_sd) / 2),
        }
