"""What the fleet and the indices report of a known stock, with the errors that the fit assumes."""

from collections.abc import Sequence
from dataclasses import replace

import jax
import numpy as np

from prawnstock.stocks.delay_difference.draws import Sampling
from prawnstock.stocks.series import Index, Observations, Series

# The last so many years give the mix of fleets, and tell which indices are still kept up.
RECENT_YEARS = 5


def fleet_mix(series: Series) -> np.ndarray:
    """Each fleet's share of the effort of the last years that were fished."""
    effort = np.nansum(list(series.effort.values()), axis=2)
    recent = effort[:, effort.any(axis=0)][:, -RECENT_YEARS:].sum(axis=1)
    return recent / recent.sum() if recent.any() else np.full(recent.size, np.nan)


def indices_due(series: Series, year: int) -> list[Index]:
    """The rows of a year to come. An index repeats those of its last year, unless it has lapsed."""
    due = []
    for index in series.indices:
        kept_up = index.year > series.years[-1] - RECENT_YEARS
        last = index.rows(kept_up & (index.year == index.year.max(initial=0)))
        due.append(replace(last, year=np.full(last.year.size, year)))
    return due


def reported_fishing(
    driver: str,
    catch_t: np.ndarray,
    effort: np.ndarray,
    sampling: Sampling,
    rng: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray]:
    """Catch and effort by (draw, year, period). The one that drives the model is exact."""
    errors = sampling.sigma[:, None, None] * rng.standard_normal(catch_t.shape)
    if driver == "effort":
        return (np.sqrt(catch_t) + errors).clip(min=0) ** 2 * (effort > 0), effort
    return catch_t, effort * np.exp(-errors)


def reported_indices(
    indices: Sequence[Index],
    years: np.ndarray,
    biomass_t: np.ndarray,
    sampling: Sampling,
    rng: np.random.Generator,
) -> list[tuple[Index, ...]]:
    """These rows with new values in each draw, of a mean biomass by (draw, year, period)."""
    rows = Observations.of(indices, years, biomass_t.shape[-1])
    expected = sampling.index_q[:, rows.series] * np.asarray(jax.vmap(rows.seen)(biomass_t))
    values = expected * rng.lognormal(
        0, np.sqrt(rows.variance + sampling.index_sd[:, rows.series] ** 2)
    )
    return [
        tuple(replace(index, value=own[rows.series == i]) for i, index in enumerate(indices))
        for own in values
    ]
