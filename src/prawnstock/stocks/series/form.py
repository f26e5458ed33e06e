"""A stock's catch, effort and indices of abundance, by year and period."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from prawnstock.numerics.units import KG_PER_T

_RECENT_YEARS = 5


@dataclass(frozen=True)
class Index:
    """A measure of abundance, with its own catchability and error. Its rows are in time order."""

    name: str
    year: np.ndarray
    period: np.ndarray
    """From 1, or 0 for the whole year."""
    value: np.ndarray
    """Above 0, in any unit."""
    variance: np.ndarray
    """Of the log value, as far as it is known from sampling; otherwise 0."""
    periods: int = 1
    """How many periods a year has."""

    def rows(self, chosen: np.ndarray) -> "Index":
        columns = ("year", "period", "value", "variance")
        return replace(self, **{name: getattr(self, name)[chosen] for name in columns})

    def followed_by(self, later: "Index") -> "Index":
        columns = ("year", "period", "value", "variance")
        return replace(self, **_joined(self, later, columns))


@dataclass(frozen=True)
class Series:
    """Arrays of (year, period). Catch and effort are those of the whole fleet."""

    years: np.ndarray
    catch_t: np.ndarray
    effort: dict[str, np.ndarray]
    """By fleet, in standard boat days; NaN where it is not known."""
    boat_days: np.ndarray
    used: np.ndarray
    """Where the data rules let the catch per unit of that effort be fitted."""
    sufficient: bool = True
    """Whether the last year may be assessed."""
    thin_years: tuple[int, ...] = ()
    """Those with too few boat days to be assessed."""
    indices: tuple[Index, ...] = ()
    """Besides the fishery's own catch per unit of effort."""
    fishing_power: float = 1.0
    """The standard days in one of the last year's boat days."""

    @classmethod
    def of_catch(cls, years: np.ndarray, catch_t: np.ndarray) -> "Series":
        """With no effort known."""
        unknown = np.full(catch_t.shape, np.nan)
        return cls(years, catch_t, {"fleet": unknown}, unknown, np.zeros(catch_t.shape, bool))

    @property
    def total_effort(self) -> np.ndarray:
        return np.sum(list(self.effort.values()), axis=0)

    @property
    def has_effort(self) -> bool:
        """Whether there is any from which to tell what a boat day catches."""
        return bool((self.used & (self.total_effort > 0)).any())

    @property
    def has_recent_effort(self) -> bool:
        """Whether it is recent enough to set a limit in boat days."""
        return bool((self.used & (self.total_effort > 0))[-_RECENT_YEARS:].any())

    @property
    def cpue(self) -> np.ndarray:
        return self.catch_t / np.where(self.total_effort > 0, self.total_effort, np.nan)

    @property
    def annual_cpue_kg(self) -> pd.Series:
        """NaN in a year with no period that the data rules let in."""
        effort = self.total_effort.sum(axis=1) * self.used.any(axis=1)
        return pd.Series(
            KG_PER_T * self.catch_t.sum(axis=1) / np.where(effort > 0, effort, np.nan), self.years
        )

    def until(self, year: int) -> "Series":
        """Later years stay, with no fishing and no index, so that the arrays keep their shapes."""
        known = (self.years <= year)[:, None]
        return replace(
            self,
            catch_t=self.catch_t * known,
            effort={fleet: np.where(known, days, 0.0) for fleet, days in self.effort.items()},
            used=self.used & known,
            indices=tuple(index.rows(index.year <= year) for index in self.indices),
        )

    def followed_by(self, later: "Series") -> "Series":
        """With the records of later years, which have the same fleets and indices."""
        arrays = ("years", "catch_t", "boat_days", "used")
        return replace(
            later,
            **_joined(self, later, arrays),
            effort={n: np.concatenate([days, later.effort[n]]) for n, days in self.effort.items()},
            thin_years=self.thin_years + later.thin_years,
            indices=tuple(map(Index.followed_by, self.indices, later.indices)),
        )


def _joined(first: object, second: object, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: np.concatenate([getattr(first, name), getattr(second, name)]) for name in names}
