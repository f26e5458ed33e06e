"""The surplus production model as a `Stock`: its reference points, and the years to come."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import jax
import numpy as np

from prawnstock.stocks.biomass_dynamics.annual import FISHERY, Annual
from prawnstock.stocks.biomass_dynamics.dynamics import b_msy_over_k, next_depletion
from prawnstock.stocks.interface import Points, Stock, Year
from prawnstock.stocks.series import Index, Series

_step = jax.jit(next_depletion)
_BY_DRAW = ("k", "r", "shape", "process_sd", "q", "observation_sd", "depletion")


@dataclass(frozen=True)
class Surplus:
    """It has the methods of `Dynamics`. F is the year's catch over the biomass at its start.

    A year's biomass is that at its end, so that a rule sees what the last catch has done.
    """

    k: np.ndarray
    r: np.ndarray
    shape: np.ndarray
    process_sd: np.ndarray
    q: np.ndarray
    """(draw, index)."""
    observation_sd: np.ndarray
    depletion: np.ndarray
    indices: list[Annual]
    series: Series
    """The data so far, which show how later years are recorded."""
    highest_f: float = 0.95

    @property
    def biomass_t(self) -> np.ndarray:
        return self.k * self.depletion

    @property
    def has_effort(self) -> bool:
        return self.indices[0].rows.name == FISHERY

    def take(self, draws: np.ndarray) -> "Surplus":
        return replace(self, **{name: getattr(self, name)[draws] for name in _BY_DRAW})

    def advance(self, f: np.ndarray, shocks: np.ndarray) -> tuple["Surplus", Year]:
        expected = np.asarray(_step(self.depletion, self.r, f * self.depletion, self.shape))
        effort = f / self.q[:, 0] if self.has_effort else np.full(f.size, np.nan)
        after = replace(self, depletion=expected * np.exp(self.process_sd * shocks))
        return after, Year(after.biomass_t, f * self.biomass_t, effort, f)

    def observed(
        self,
        number: int,
        start_t: np.ndarray,
        end_t: np.ndarray,
        variance: np.ndarray,
        rng: np.random.Generator,
    ) -> np.ndarray:
        """An index with its errors, by (draw, year), given the biomass at each end of the years."""
        late, q, sd = (
            self.indices[number].timing,
            self.q[:, [number]],
            self.observation_sd[:, [number]],
        )
        errors = np.sqrt(sd**2 + variance) * rng.standard_normal(start_t.shape)
        return q * ((1 - late) * start_t + late * end_t) * np.exp(errors)

    def records(
        self, f: np.ndarray, shocks: np.ndarray, year: int, rng: np.random.Generator
    ) -> list[Series]:
        """Every index is taken, with its last CV. It has no gap."""
        now = self.advance(f, shocks)[1]
        ends = self.biomass_t[:, None], now.biomass_t[:, None]
        variances = [own.rows.variance[-1:] for own in self.indices]
        values = [self.observed(i, *ends, own, rng) for i, own in enumerate(variances)]
        years = np.array([year])
        return [
            self.recorded(
                years,
                now.catch_t[[draw]],
                [(years, own[draw], v) for own, v in zip(values, variances, strict=True)],
            )
            for draw in range(f.size)
        ]

    def recorded(
        self, years: np.ndarray, catch_t: np.ndarray, indices: Sequence[tuple[np.ndarray, ...]]
    ) -> Series:
        """Annual catches, and each index's years, values and variances, in the form of the data.

        Effort is the catch over the CPUE. Each year is put in its first period, by the first fleet.
        """
        first = np.eye(1, self.series.catch_t.shape[1])
        found = replace(
            Series.of_catch(years, np.outer(catch_t, first)),
            fishing_power=self.series.fishing_power,
        )
        if self.has_effort:
            (seen, cpue, _), *indices = indices
            days = np.full(years.size, np.nan)
            days[seen - years[0]] = catch_t[seen - years[0]] / cpue
            effort = np.outer(days, first)
            fleets = {name: effort * (i == 0) for i, name in enumerate(self.series.effort)}
            found = replace(
                found, effort=fleets, boat_days=effort / found.fishing_power, used=effort > 0
            )
        others = zip(self.series.indices, indices, strict=True)
        return replace(found, indices=tuple(_like(real, *own) for real, own in others))


def _like(real: Index, year: np.ndarray, value: np.ndarray, variance: np.ndarray) -> Index:
    """Each year's value, in each of the periods in which the real index was last taken."""
    periods = real.period[real.year == real.year[-1]]
    columns = (np.repeat(own, periods.size) for own in (year, value, variance * periods.size))
    year, value, variance = columns
    period = np.resize(periods, year.size)
    return replace(real, year=year, period=period, value=value, variance=variance)


def stock_of(states: np.ndarray, indices: list[Annual], series: Series) -> Stock:
    """From `assessment/state` by draw."""
    k, r, shape, _, process_sd = states[:, :5].T
    q, observation_sd, depletion = np.split(states[:, 5:], [len(indices), 2 * len(indices)], axis=1)
    biomass_t, b_msy = k[:, None] * depletion, k * np.asarray(b_msy_over_k(shape))
    return Stock(
        years=series.years,
        biomass_t=biomass_t[:, 1:],
        f=series.catch_t.sum(axis=1) / biomass_t[:, :-1],
        points=Points(b_msy * r / shape, b_msy, r / shape, k),
        dynamics=Surplus(
            k, r, shape, process_sd, q, observation_sd, depletion[:, -1], indices, series
        ),
    )
