"""Performance statistics (Blamey et al. 2020, 4.5), by replicate and then by model and pooled."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd

from prawnstock.review.mse.world import World

QUANTILES = {"p05": 0.05, "p25": 0.25, "median": 0.5, "p75": 0.75, "p95": 0.95}
METRICS = (
    "spawning_biomass_t",
    "b_end_over_start",
    "b_end_over_b0",
    "catch_t",
    "catch_value",
    "aav",
    "boat_days",
    "cpue",
    "late_cpue",
    "p_closure",
    "p_below_blim",
    "p_above_bmsy",
    "p_ever_below_blim",
)


class Year(NamedTuple):
    """A year's totals. The CPUE is summed over the months that were fished."""

    spawning_t: Any
    catch_t: Any
    value: Any
    boat_days: Any
    cpue_sum: Any
    months: Any
    late_cpue_sum: Any
    late_months: Any
    closed: Any


class Last(NamedTuple):
    spawning_t: Any
    catch_t: Any
    boat_days: Any


class Tally(NamedTuple):
    """What the statistics need of the years so far."""

    years: Any
    whole: Year
    last: Last
    first_t: Any
    changes: Any
    pairs: Any
    below: Any
    above: Any


def first_tally(world: World, replicates: int) -> Tally:
    zero = np.zeros((len(world.b_msy), replicates))
    return Tally(
        np.zeros(()), Year(*[zero] * 9), Last(zero, zero + world.last_catch_t, zero), *[zero] * 5
    )


def tallied(tally: Tally, year: Year, world: World) -> Tally:
    """With one more year. One that follows a year with no catch is left out of the AAV."""
    before = tally.last.catch_t
    return Tally(
        years=tally.years + 1,
        whole=jax.tree.map(jnp.add, tally.whole, year),
        last=Last(year.spawning_t, year.catch_t, year.boat_days),
        first_t=jnp.where(tally.years == 0, year.spawning_t, tally.first_t),
        changes=tally.changes
        + jnp.abs(year.catch_t - before) / jnp.where(before > 0, before, jnp.inf),
        pairs=tally.pairs + (before > 0),
        below=tally.below + (year.spawning_t < world.b_lim),
        above=tally.above + (year.spawning_t >= world.b_msy),
    )


def statistics(tally: Tally, world: World) -> np.ndarray:
    """(metric, case, replicate)."""
    count, whole, (end, *_), start, changes, pairs, below, above = jax.tree.map(np.asarray, tally)
    with np.errstate(invalid="ignore"):
        values = {
            "spawning_biomass_t": whole.spawning_t / count,
            "b_end_over_start": end / start,
            "b_end_over_b0": end / world.first_t,
            "catch_t": whole.catch_t / count,
            "catch_value": whole.value / count,
            "aav": changes / pairs,
            "boat_days": whole.boat_days / count,
            "cpue": whole.cpue_sum / whole.months,
            "late_cpue": whole.late_cpue_sum / whole.late_months,
            "p_closure": whole.closed / count,
            "p_below_blim": below / count,
            "p_above_bmsy": above / count,
            "p_ever_below_blim": below > 0,
        }
    return np.array([values[metric] for metric in METRICS], float)


def summarise(values: np.ndarray, weights: np.ndarray) -> dict[str, np.ndarray]:
    """The mean, its Monte Carlo error and quantiles of (..., model, replicate), by weights.

    The models share their random numbers, so the error is that of each replicate's mean over them.
    """
    each, count = weights[:, None] * np.isfinite(values), values.shape[-1]
    filled, flat = np.where(each > 0, values, 0.0), (*values.shape[:-2], -1)
    with np.errstate(invalid="ignore"):
        each = each / each.sum(axis=(-2, -1), keepdims=True)
    mean = (each * filled).sum(axis=(-2, -1))
    parts = (each * (filled - mean[..., None, None])).sum(axis=-2)
    found = {"value": mean, "se": np.sqrt((parts**2).sum(axis=-1) * count / (count - 1))}
    order = np.argsort(np.where(each > 0, values, np.inf).reshape(flat), axis=-1)
    ranked, reached = (np.take_along_axis(v.reshape(flat), order, -1) for v in (filled, each))
    reached = reached.cumsum(axis=-1)
    for name, level in QUANTILES.items():
        at = (reached >= level - 1e-9).argmax(axis=-1)[..., None]
        found[name] = np.where(np.isnan(mean), np.nan, np.take_along_axis(ranked, at, -1)[..., 0])
    return found


def performance_rows(
    values: np.ndarray, weights: Mapping[str, float], acceptable_risk: float, pooled: str
) -> pd.DataFrame:
    """From (metric, model, replicate), for each model and for the pool."""
    alone, together = (
        summarise(values[:, :, None], np.ones(1)),
        summarise(values, np.array(list(weights.values()), float)),
    )
    columns = {name: np.column_stack([alone[name], together[name]]) for name in alone}
    meets = columns["value"][METRICS.index("p_below_blim")] <= acceptable_risk + 1e-12
    table = {
        name: np.vstack([own, meets if name == "value" else meets * np.nan]).T.ravel()
        for name, own in columns.items()
    }
    keys = pd.MultiIndex.from_product(
        [[*weights, pooled], [*METRICS, "meets_policy"]], names=["operating_model", "metric"]
    )
    return pd.DataFrame(table, keys).reset_index()
