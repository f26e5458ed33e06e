"""Data simulated from a fit of the production model, with new deviations and errors."""

from dataclasses import replace
from typing import Literal

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.numerics.estimation import evaluate
from prawnstock.stocks.production.dynamics import FLOOR_STARTS, Forcing, State, step
from prawnstock.stocks.production.model import ProductionModel
from prawnstock.stocks.production.schemas import INDEX_Q
from prawnstock.stocks.series import Series


class Truth:
    """A fit, taken as true. Its stock may be made larger with the same CPUE and indices."""

    def __init__(
        self,
        model: ProductionModel,
        x: np.ndarray,
        stock_multiple: float = 1.0,
        recruitment_sigma: float | None = None,
    ) -> None:
        self.model, self.fitted, self.stock_multiple = model, evaluate(model, x), stock_multiple
        # Standardised boat days: catch over CPUE, which is the model's where none is fitted.
        cpue = self.fitted["predicted_cpue"] * np.exp(self.fitted["residuals"])
        self.effort = np.divide(model.catch_t, cpue, out=np.zeros_like(cpue), where=cpue > 0)
        self.x, larger, position = x.copy(), np.log(stock_multiple), range(x.size)
        self.x[0] += larger
        self.x[model.positions(x, INDEX_Q)] -= larger
        if "catchability" in model.extras:
            self.x[model.extra(position, "catchability")] -= larger * self.fitted["hyperstability"]
        self.q = evaluate(model, self.x)["catchability"]
        if recruitment_sigma:
            self.x[model.extra(position, "recruitment_sigma")] = np.log(recruitment_sigma)

    @property
    def errors(self) -> int:
        """How many a data set has: of recruitment, of the CPUE and of the indices."""
        of_indices = 0 if self.model.indices is None else self.model.indices.row.size
        return self.model.prior_mean.size + self.model.observed.size + of_indices

    def draw(
        self,
        scores: np.ndarray,
        fishing: Literal["catch", "effort"] = "effort",
        effort_response: float = 0.0,
    ) -> tuple[np.ndarray, dict]:
        """The true parameters and the model's data, from a standard normal score of each error.

        The fleet keeps to its recorded `fishing`, times the year's recruitment multiplier to the
        power of `effort_response`.
        """
        model, x = self.model, self.x.copy()
        ends = np.cumsum([model.prior_mean.size, model.observed.size])
        of_recruits, of_cpue, of_indices = np.split(scores, ends)
        model.deviations(x)[:] = model.prior_mean + model.deviation_sd(x) * of_recruits
        sigma = 0.0 if model.indices_alone else self.fitted["observation_sigma"]
        noise = np.exp(sigma * of_cpue).reshape(model.observed.shape)
        eagerness = np.append(1.0, model.multipliers(x))[:, None] ** effort_response
        # Where nothing is available there is no CPUE, and the fit's share of the stock is taken.
        shares = self.fitted["harvest_sought"] / self.stock_multiple
        if fishing == "catch":
            sought = (0 * self.effort, model.catch_t * eagerness, shares.max() * noise)
        else:
            is_open = self.fitted["availability"] > 0
            most = np.where(is_open, FLOOR_STARTS, shares * eagerness * noise)
            unlimited = np.where(is_open, 0.0, np.inf)
            sought = (self.effort * eagerness * noise, unlimited, most)
        catch_t, cpue = map(np.asarray, _true_history(model, x, self.q, *sought))
        data: dict = {"catch_t": catch_t, "observed": np.where(model.fitted, cpue * noise, 1.0)}
        if model.indices is None:
            return x, data
        true = evaluate(replace(model, **data), x)
        log_value = np.log(true["index_predicted"]) + true["index_log_sd"] * of_indices
        return x, data | {"indices": model.indices._replace(log_value=log_value)}

    def as_series(self, real: Series, data: dict) -> Series:
        """A draw's data in the design of the real ones, with less effort if the stock ran short."""
        model, catch_t = self.model, data["catch_t"]
        open_t, effort = catch_t * (self.fitted["availability"] > 0), real.total_effort
        if model.effort_shares is not None:
            open_t, effort = (np.nansum(own, axis=1, keepdims=True) for own in (open_t, effort))
        kept = np.where(model.fitted, open_t / data["observed"], 1.0)
        kept /= np.where(model.fitted, effort, 1.0)
        indices = tuple(
            replace(index, value=np.exp(data["indices"].log_value[data["indices"].series == i]))
            for i, index in enumerate(real.indices)
        )
        return replace(
            real,
            catch_t=catch_t,
            effort={fleet: days * kept for fleet, days in real.effort.items()},
            boat_days=real.boat_days * kept,
            indices=indices,
        )


@jax.jit
def _true_history(
    model: ProductionModel, x: Array, q: Array, effort: Array, catch_t: Array, most: Array
) -> tuple[Array, Array]:
    """The catch that is taken, and the expected index.

    The fleet seeks `catch_t` and `effort` times the expected CPUE, up to `most` of the stock.
    """
    (stock, start), forcing = model.unfished(x), model.forcing(x)

    def advance(state: State, now: tuple[Array, ...]) -> tuple[State, tuple[Array, Array]]:
        period, multiplier, availability, days, wanted_t, share = now
        whole_t = step(stock, state, period, Forcing(multiplier, 1.0))[1].available_t
        cpue = q * model.seen(whole_t * availability, x)
        taken_t = jnp.minimum(wanted_t + days * cpue, jnp.minimum(share, FLOOR_STARTS) * whole_t)
        after = step(stock, state, period, Forcing(multiplier, availability, taken_t))[0]
        return after, (taken_t, cpue)

    shape = model.catch_t.shape
    series = jnp.broadcast_arrays(jnp.arange(shape[1]), *forcing[:2], effort, catch_t, most)
    taken_t, cpue = jax.lax.scan(advance, start, tuple(s.ravel() for s in series))[1]
    return taken_t.reshape(shape), model.as_observed(cpue.reshape(shape))
