"""The production model's state as a `Stock`, with its own reference points."""

from collections.abc import Mapping
from typing import Any

import jax
import numpy as np
import pandas as pd

from prawnstock.errors import FitError, SettingsError
from prawnstock.numerics.draws import lognormal_draws
from prawnstock.stocks.interface import Points, Stock
from prawnstock.stocks.production.dynamics import State
from prawnstock.stocks.production.equilibrium import Unfished, steepness_curve, unit_stock
from prawnstock.stocks.production.future import Draws, Future
from prawnstock.stocks.production.projection import Outlook, highest_fished_proportion
from prawnstock.stocks.production.reporting import RECENT_YEARS, Reporting
from prawnstock.stocks.production.settings import BiologySettings
from prawnstock.stocks.production.yields import largest_yield
from prawnstock.stocks.series import Series

_DRAWS, _SEED = 1000, 0
# The share by which a stock that has settled may still change in a year.
_SETTLED = 1e-3


def drawn_states(state: pd.DataFrame, covariance: np.ndarray) -> dict[str, np.ndarray]:
    """Each quantity of `assessment/state`, by (draw, position)."""
    state, rng = state.sort_values("position"), np.random.default_rng(_SEED)
    values = state["value"].to_numpy()
    draws = lognormal_draws(values, covariance, _DRAWS, rng, antithetic=True)
    # Log q is linear in this power, so a lognormal one would bend what a day catches.
    power = (state["quantity"] == "hyperstability").to_numpy()
    draws[:, power] = values[power] * (1 + np.log(draws[:, power] / values[power]))
    return {name: draws[:, at] for name, at in state.groupby("quantity").indices.items()}


def stock_of(
    states: Mapping[str, Any],
    biology: BiologySettings,
    steepness_estimated: bool,
    reporting: Reporting,
    pattern: np.ndarray | None = None,
) -> Stock:
    """From the quantities of the state, each by (draw, position)."""
    k_t, availability = states["k_t"][:, 0], states["next_availability"]
    count = k_t.size
    typical: Any = np.median(availability, axis=0)
    shares: Any = effort_pattern(reporting.real, typical > 0, pattern)
    unit = _unit_stocks(states, biology, steepness_estimated and "beta" in states)
    unfished = Outlook(*unit, availability, shares * np.ones((count, 1)), np.ones(count))
    highest_f = float(
        highest_fished_proportion(unfished._replace(availability=typical, effort_shares=shares))
    )
    now = unfished._replace(
        stock=jax.tree.map(np.asarray, jax.vmap(Unfished.scaled)(unit, k_t).stock),
        state=State(states["survivors"][:, 0], states["spawned_t"]),
    )
    draws = Draws(
        now,
        states["recruitment_sigma"][:, 0],
        states["recruitment_periods"] > 0,
        states.get("catchability", np.full((count, 1), np.nan))[:, 0],
        states.get("hyperstability", np.ones((count, 1)))[:, 0],
        states.get("index_q", np.empty((count, 0))),
    )
    return Stock(
        reporting.real.years,
        states["spawning_biomass_t"],
        states["fished_proportion"],
        _points(unfished, highest_f, k_t),
        Future(draws, highest_f, reporting),
    )


def effort_pattern(series: Series, is_open: np.ndarray, given: np.ndarray | None) -> np.ndarray:
    """Each period's share. By default, of the recent effort in the open ones, or else the catch."""
    if given is not None:
        given = np.asarray(given, float)
        if given.shape != is_open.shape or not (given.min() >= 0 and given.sum() > 0):
            raise SettingsError(
                f"The pattern of effort needs a share of 0 or more for each of {is_open.size} "
                "periods, and one above 0."
            )
        if len(shut := np.flatnonzero((given > 0) & ~is_open)):
            raise SettingsError(
                f"Effort is planned for period {shut[0] + 1}, whose availability in "
                f"{series.years[-1] + 1} is 0. Make assessment.availability and the open periods "
                "agree."
            )
        return given / given.sum()
    effort = np.nan_to_num(series.total_effort) * is_open
    fishing = effort if effort.any() else series.catch_t * is_open
    recent = fishing[fishing.any(axis=1)][-RECENT_YEARS:].sum(axis=0)
    if not recent.any():
        raise SettingsError(
            f"No period that assessment.availability leaves open in {series.years[-1] + 1} has "
            "been fished, so the projection has no seasonal pattern to follow."
        )
    return recent / recent.sum()


def _unit_stocks(
    states: Mapping[str, np.ndarray], biology: BiologySettings, steepness_varies: bool
) -> Unfished:
    """Each draw's, for a K of one tonne.

    A drawn α and β would not keep the unfished stock at K. So β gives the draw its steepness,
    within the range of the fit, and that gives the rest.
    """
    unit, k_t = unit_stock(biology), states["k_t"][:, 0]
    if not steepness_varies:
        return jax.tree.map(lambda own: np.repeat(np.asarray(own)[None], k_t.size, axis=0), unit)
    curve = steepness_curve(biology)
    at = jax.vmap(lambda steepness: curve.at(unit, steepness))
    grid = np.linspace(curve.high - 1e-9, curve.low + 1e-9, 2000)
    log_beta = np.log(states["beta"][:, 0] / k_t**biology.recruitment_shape)
    return jax.tree.map(np.asarray, at(np.interp(log_beta, np.log(at(grid).stock.beta), grid)))


def _points(unfished: Outlook, highest_f: float, k_t: np.ndarray) -> Points:
    """They scale with K, so draws that differ in nothing else are solved once."""
    if all(np.allclose(own, own[0], 1e-9, 0) for own in jax.tree.leaves(unfished)):
        unfished = jax.tree.map(lambda own: own[:1], unfished)
    msy, b_msy, f_msy, change = map(np.asarray, largest_yield(unfished, highest_f))
    if not np.median(change) < _SETTLED:
        raise FitError(
            "The production model has no MSY: under steady fishing its stock does not settle. "
            "Check biology.steepness and biology.recruitment_shape."
        )
    return Points(msy * k_t, b_msy * k_t, f_msy * np.ones(k_t.size), k_t)
