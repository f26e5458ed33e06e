"""The delay-difference model's likelihood."""

from dataclasses import dataclass, field, replace
from functools import partial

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
from prawnstock.stocks.production import floor_penalty, floored
from prawnstock.stocks.series import Observations

# A year with no observation takes the recruitment of its neighbours, with this log error.
UNSEEN_SIGMA = 0.5


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class DelayModel:
    """x = (ln q of each fleet, the two of `season_of`, ln starting factor, ln qR of each year,
    ln of each index's q over the first q, ln of each index's error).

    Recruitment is multiplied by the first q, since CPUE fixes that product far better than either.
    Where there is no CPUE, the first q is that of an index, whose ratio is held at 1.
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
    indices: Observations | None = None
    index_names: tuple[str, ...] = field(default=(), metadata={"static": True})
    fits_fleet: bool = field(default=True, metadata={"static": True})
    """Whether any of `observed` is fitted."""

    def without_data(self) -> "DelayModel":
        """For equilibria and projections, which then compile once for series of any length."""
        arrays = dict.fromkeys(["fishing", "observed", "fitted", "neighbours"], np.empty(0))
        return replace(self, **arrays, indices=None, index_names=())  # type: ignore[arg-type]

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

    def fishing_at(self, f: Array) -> tuple[Array, str]:
        """What `step` takes for each period's fishing mortality."""
        return (f, "effort") if self.driver == "effort" else (-jnp.expm1(-f), "share")

    def fishing_mortality(self, x: Array, periods: Period) -> Array:
        """By (year, period), on the measure of `fishing_at`."""
        if self.driver == "effort":
            return jnp.tensordot(self.unpack(x)[0], self.fishing, 1)
        return -jnp.log1p(-floored(periods.harvest_sought))

    def _log_recruits(self, x: Array) -> Array:
        return x[len(self.fishing) + 3 :][: len(self.observed)]

    def unpack(self, x: Array) -> tuple[Array, Array, Array, Array]:
        """Catchabilities, the seasonal shares, the starting factor and annual recruits."""
        fleets, recruits = len(self.fishing), jnp.exp(self._log_recruits(x) - x[0])
        shares = seasonal_shares(x[fleets : fleets + 2], self.observed.shape[1])
        return jnp.exp(x[:fleets]), shares, jnp.exp(x[fleets + 2]), recruits

    def index_parameters(self, x: Array) -> tuple[Array, Array]:
        """Each index's ln q, and the log of its error."""
        ratios, log_sd = x[len(x) - 2 * len(self.index_names) :].reshape(2, len(self.index_names))
        return x[0] + ratios, log_sd

    def start(self, x: Array) -> Survivors:
        """A multiple of the unfished stock that the first year's recruitment would keep up."""
        _, shares, factor, recruits = self.unpack(x)
        unfished = equilibrium(
            self.life,
            factor * recruits[0] * shares,
            jnp.full(shares.size, jnp.exp(-self.life.mortality)),
        )
        return Survivors(*(part[-1] for part in unfished))

    def through(
        self, left: Survivors, recruits: Array, fishing: Array, driver: str
    ) -> tuple[Survivors, Period]:
        """A `step` for each of the recruits and the fishing, which have one shape."""
        left, periods = jax.lax.scan(
            lambda left, now: step(self.life, left, *now, driver),
            left,
            (recruits.ravel(), fishing.ravel()),
        )
        return left, Period(*(series.reshape(fishing.shape) for series in periods))

    def run(self, x: Array) -> tuple[Survivors, Period]:
        """The survivors of the last year, and what happened by (year, period)."""
        q, shares, _, recruits = self.unpack(x)
        fishing = jnp.tensordot(q, self.fishing, 1) if self.driver == "effort" else self.fishing[0]
        return self.through(self.start(x), jnp.outer(recruits, shares), fishing, self.driver)

    def history(self, x: Array) -> Period:
        return self.run(x)[1]

    def observe(self, x: Array, periods: Period) -> tuple[Array, Array, Array]:
        """Predictions, residuals (0 where not fitted) and their standard deviation."""
        by_effort = self.driver == "effort"
        predicted = periods.catch_t if by_effort else jnp.exp(x[0]) * periods.mean_biomass_t
        scale = jnp.sqrt if by_effort else jnp.log
        residuals = scale(self.observed) - scale(jnp.where(self.fitted, predicted, 1.0))
        variance = jnp.mean(residuals**2, where=self.fitted) if self.fits_fleet else 0.0
        return predicted, residuals, jnp.sqrt(variance)

    def _restriction(self, indices: Observations, log_sd: Array, sigma: Array) -> Array:
        """What restricted likelihood (REML) adds for a free level in each year.

        Without it, the recruitments can follow an annual index exactly. Its error then goes to 0,
        and the other series lose their weight.
        """
        weights = indices.used * jnp.exp(-indices.log_variances(log_sd))
        precision = jnp.zeros(len(self.observed)).at[indices.row].add(weights)
        if self.fits_fleet:
            # An error of σ in the square root of a catch is one of 2σ/√catch in its log.
            each = self.observed / 4 if self.driver == "effort" else 1.0
            precision += (self.fitted * each).sum(axis=1) / sigma**2
        return jnp.log(jnp.where(precision > 0, precision, 1.0)).sum() / 2

    def objective(self, x: Array) -> dict[str, Array]:
        periods, logs, parts = self.history(x), self._log_recruits(x), {}
        sigma = self.observe(x, periods)[2]
        if self.fits_fleet:
            each = jnp.log(sigma) + 0.5
            parts["catch" if self.driver == "effort" else "cpue"] = self.fitted.sum() * each
        if self.indices is not None:
            log_q, log_sd = self.index_parameters(x)
            misfit = self.indices.misfit(self.indices.seen(periods.mean_biomass_t), log_q, log_sd)
            parts |= {f"index_{name}": misfit[i] for i, name in enumerate(self.index_names)}
            parts["error_priors"] = self.indices.error_prior(log_sd)
            parts["restriction"] = self._restriction(self.indices, log_sd, sigma)
        return parts | {
            "unseen_years": (((logs - self.neighbours @ logs) / UNSEEN_SIGMA) ** 2).sum() / 2,
            "floor": floor_penalty(periods.harvest_sought) * (self.driver == "catch"),
        }

    def derived(self, x: Array) -> dict[str, Array]:
        periods, (q, shares, factor, recruits) = self.history(x), self.unpack(x)
        predicted, residuals, sigma = self.observe(x, periods)
        cosine, sine = x[len(q) : len(q) + 2]
        log_q, log_sd = self.index_parameters(x)
        found = {
            "catchability": q,
            "index_q": jnp.exp(log_q),
            "index_sd": jnp.exp(log_sd),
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
        if self.indices is not None:
            seen = self.indices.seen(periods.mean_biomass_t)
            found["index_predicted"] = found["index_q"][self.indices.series] * seen
            found["index_log_sd"] = jnp.exp(self.indices.log_variances(log_sd) / 2)
        return found


@jax.jit
@partial(jax.vmap, in_axes=(None, 0, 0, 0))
def fished_year(
    model: DelayModel, left: Survivors, recruits: Array, f: Array
) -> tuple[Survivors, Period, Array, Array]:
    """Survivors, periods, spawners and biomass, from recruits and F by (draw, period)."""
    left, periods = model.through(left, recruits, *model.fishing_at(f))
    return left, periods, model.spawners(periods), model.biomass_t(periods)
