"""MSY and the other reference points, from the equilibrium of a year that repeats for ever."""

from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from prawnstock.errors import SettingsError
from prawnstock.stocks.delay_difference.curves import lowest, steady_recruits
from prawnstock.stocks.delay_difference.dynamics import (
    Survivors,
    equilibrium,
    fished_by_effort,
    fished_by_share,
    step,
)
from prawnstock.stocks.delay_difference.model import DelayModel
from prawnstock.stocks.delay_difference.subject import DelaySubject

HIGHEST_F = 25.0
# The logs of the annual fishing mortalities among which MSY is sought.
_LOG_F = np.linspace(np.log(0.02), np.log(HIGHEST_F), 24)
STILL_RISING_F = np.exp(_LOG_F[-2])
"""An FMSY above this is at the end of the search, where yield has not yet turned down."""


@jax.jit
@partial(jax.vmap, in_axes=(None, 0, None, 0))
def per_recruit(
    model: DelayModel, shares: Array, pattern: Array, f: Array
) -> tuple[Array, Array, Array]:
    """Spawners, yield and mean biomass in equilibrium, for each draw of the shares and of F."""
    fishing, driver = model.fishing_at(f * pattern)
    fished = fished_by_effort if driver == "effort" else fished_by_share
    survival = fished(model.life, jnp.ones(()), fishing)[0]
    left = Survivors(*(jnp.roll(part, 1) for part in equilibrium(model.life, shares, survival)))
    periods = step(model.life, left, shares, fishing, driver)[1]
    return model.spawners(periods), periods.catch_t.sum(), model.biomass_t(periods)


def reference_points(
    model: DelayModel,
    kind: str,
    alpha: np.ndarray,
    beta: np.ndarray,
    shares: np.ndarray,
    pattern: np.ndarray,
) -> dict[str, np.ndarray]:
    """For each draw. They are boundless where recruitment does not level off."""
    model, bounded = model.without_data(), beta > 0

    def steady(f: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        spawners, catch_t, biomass_t = map(np.asarray, per_recruit(model, shares, pattern, f))
        recruits = steady_recruits(kind, alpha, np.where(bounded, beta, 1.0), spawners)
        return recruits * catch_t, recruits * biomass_t

    f_msy = np.exp(lowest(lambda log_f: -steady(np.exp(log_f))[0], _LOG_F, alpha.shape))
    msy, b_msy, b_0 = (
        np.where(bounded, tonnes.clip(min=0), np.inf)
        for tonnes in (*steady(f_msy), steady(0 * f_msy)[1])
    )
    return {"msy": msy, "b_0": b_0, "b_msy": b_msy, "f_msy": f_msy}


def pattern_years(subject: DelaySubject) -> np.ndarray:
    """Whether each year counts in the seasonal pattern of fishing."""
    span, series = subject.settings.yields.pattern_years, subject.series
    chosen = span.holds(series.years) if span else np.ones(series.years.size, bool)
    name, fishing = (
        ("effort", series.total_effort) if subject.model.fits_fleet else ("catch", series.catch_t)
    )
    if not np.nansum(fishing[chosen]):
        raise SettingsError(
            f"delay_difference.yields.pattern_years: no {name} is recorded in {span}."
        )
    return chosen


def effort_pattern(subject: DelaySubject, x: np.ndarray) -> np.ndarray:
    """Each period's share of a year's effort, or else of its fitted fishing mortality."""
    model = subject.model
    fishing = subject.series.total_effort if model.fits_fleet else _fishing_mortality(model, x)
    by_period = np.nansum(np.asarray(fishing)[pattern_years(subject)], axis=0)
    return by_period / by_period.sum()


@jax.jit
def _fishing_mortality(model: DelayModel, x: Array) -> Array:
    return model.fishing_mortality(x, model.history(x))
