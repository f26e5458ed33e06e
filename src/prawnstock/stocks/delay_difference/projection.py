"""The delay-difference model's years to come."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import jax
import numpy as np

from prawnstock.stocks.delay_difference.curves import recruits_by
from prawnstock.stocks.delay_difference.draws import Sampling
from prawnstock.stocks.delay_difference.dynamics import Period, Survivors
from prawnstock.stocks.delay_difference.equilibria import HIGHEST_F
from prawnstock.stocks.delay_difference.model import DelayModel, fished_year
from prawnstock.stocks.delay_difference.records import (
    indices_due,
    reported_fishing,
    reported_indices,
)
from prawnstock.stocks.interface import Year
from prawnstock.stocks.series import Series


class Recruitment(NamedTuple):
    """Each draw's curve, the log error about it, and each period's share of a year's recruits."""

    alpha: np.ndarray
    beta: np.ndarray
    sigma: np.ndarray
    shares: np.ndarray


class Fished(NamedTuple):
    """A year, by (draw, period)."""

    catch_t: np.ndarray
    effort: np.ndarray
    mean_biomass_t: np.ndarray


@dataclass(frozen=True)
class DelayDynamics:
    """It has the methods of `Dynamics`. F is the sum of the periods' fishing mortalities."""

    model: DelayModel
    series: Series
    """The data that were fitted, whose fleets and indices go on reporting."""
    pattern: np.ndarray
    """Each period's share of a year's F."""
    mix: np.ndarray
    """Each fleet's share of the effort."""
    kind: str
    recruitment: Recruitment
    sampling: Sampling
    left: Survivors
    recruits: np.ndarray
    """The coming year's, before its shock."""

    @property
    def highest_f(self) -> float:
        return HIGHEST_F

    def take(self, draws: np.ndarray) -> "DelayDynamics":
        drawn = {n: getattr(self, n) for n in ("recruitment", "sampling", "left", "recruits")}
        return replace(self, **jax.tree.map(lambda values: values[draws], drawn))

    def advance(self, f: np.ndarray, shocks: np.ndarray) -> tuple["DelayDynamics", Year]:
        return self.fish(np.outer(f, self.pattern), shocks)[:2]

    def fish(self, f: np.ndarray, shocks: np.ndarray) -> tuple["DelayDynamics", Year, Fished]:
        """Through a year with this fishing mortality by (draw, period)."""
        alpha, beta, sigma, shares = self.recruitment
        recruits = (self.recruits * np.exp(sigma * shocks))[:, None] * shares
        left, periods, spawners, biomass_t = jax.tree.map(
            np.asarray, fished_year(self.model, self.left, recruits, f)
        )
        effort = self._effort(f, periods)
        return (
            replace(self, left=left, recruits=recruits_by(self.kind, alpha, beta, spawners)),
            Year(biomass_t, periods.catch_t.sum(axis=1), effort.sum(axis=1), f.sum(axis=1)),
            Fished(periods.catch_t, effort, periods.mean_biomass_t),
        )

    def _effort(self, f: np.ndarray, periods: Period) -> np.ndarray:
        """The standard days at which the fitted model would expect each period's catch."""
        if not self.model.fits_fleet:
            return np.full(f.shape, np.nan)
        if self.model.driver == "effort":
            return f / (self.sampling.q @ self.mix)[:, None]
        return np.asarray(periods.catch_t / (self.sampling.q * periods.mean_biomass_t))

    def records(
        self, f: np.ndarray, shocks: np.ndarray, year: int, rng: np.random.Generator
    ) -> list[Series]:
        fished = self.fish(np.outer(f, self.pattern), shocks)[2]
        catch_t, effort, biomass_t = (values[:, None] for values in fished)
        years, power = np.array([year]), self.series.fishing_power
        catch_t, effort = reported_fishing(self.model.driver, catch_t, effort, self.sampling, rng)
        due = indices_due(self.series, year)
        indices = reported_indices(due, years, biomass_t, self.sampling, rng)
        fleets = dict(zip(self.series.effort, self.mix, strict=True))
        return [
            Series(
                years,
                caught,
                {fleet: share * days for fleet, share in fleets.items()},
                boat_days=days / power,
                used=days > 0,
                indices=own,
                fishing_power=power,
            )
            for caught, days, own in zip(catch_t, effort, indices, strict=True)
        ]
