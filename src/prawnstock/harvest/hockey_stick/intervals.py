"""The advice with its intervals, from a state and its covariance."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import jax
import numpy as np
import pandas as pd
from jax import Array

from prawnstock.harvest.hockey_stick import results
from prawnstock.harvest.hockey_stick.quantities import Strategy
from prawnstock.numerics.draws import lognormal_draws
from prawnstock.numerics.estimation import Estimate, delta_method
from prawnstock.numerics.settings import EstimationSettings

# The limits of a TAE's 90% interval then have a Monte Carlo error of about 1%.
_DRAWS, _SEED = 4000, 0


class Advice(NamedTuple):
    """Every quantity with its standard error, and the rows of `advice/summary`."""

    estimates: dict[str, Estimate]
    summary: pd.DataFrame


def with_intervals(
    strategy: Strategy, x: np.ndarray, covariance: np.ndarray, settings: EstimationSettings
) -> Advice:
    """The published method's intervals are the delta method's, as published.

    That cannot see the rule's corners, so the other methods pass draws of the state through the
    rule. So does the published one for a projection with no solution, which has no slope.
    """
    estimates = delta_method(Strategy.derived, strategy, x, covariance, light=True)
    summary = results.summary(estimates, strategy.rule, strategy.breach_closes, settings)
    if not covariance.any():
        return Advice(estimates, summary.assign(lower=np.nan, upper=np.nan))
    if settings.method != "penalised":
        drawn = list(results.FISHING_UNITS)
    elif not estimates["target_found"].value:
        drawn = [*results.BY_PROJECTION, *results.ADVISED * strategy.by_projection]
    else:
        return Advice(estimates, summary)
    states = lognormal_draws(x, covariance, _DRAWS, np.random.default_rng(_SEED))
    values, tail = advise_each(strategy, states), (1 - settings.interval_level) / 2
    summary = summary.set_index("quantity")
    for name in drawn:
        lower, upper = np.quantile(values[name], [tail, 1 - tail])
        value = summary.loc[name, "value"]
        summary.loc[name, ["lower", "upper"]] = min(lower, value), max(upper, value)
    return Advice(estimates, summary.reset_index())


def advise_each(
    strategy: Strategy, states: np.ndarray, fishing_power: np.ndarray | None = None
) -> pd.DataFrame:
    """The headline quantities of many states, each of which may have its own fishing power."""
    power = np.broadcast_to(
        strategy.fishing_power if fishing_power is None else fishing_power, len(states)
    )
    return pd.DataFrame(jax.tree.map(np.asarray, _headlines(strategy, states, power)))


@partial(jax.jit, compiler_options={"xla_backend_optimization_level": 1})
@partial(jax.vmap, in_axes=(None, 0, 0))
def _headlines(strategy: Strategy, x: Array, fishing_power: Array) -> dict[str, Array]:
    derived = replace(strategy, fishing_power=fishing_power).derived(x)  # type: ignore[arg-type]
    return {name: derived[name].ravel()[-1] for name in results.UNITS}
