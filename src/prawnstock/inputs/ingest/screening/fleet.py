"""An input's rows as whole-number keys, so that a sum by group is one pass with no sorting."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from prawnstock.inputs.effort import is_pooled

PLACE_DEGREES = 0.5
# Places are made larger until their weeks are no more than this.
MOST_PLACE_WEEKS = 1_000_000
MONTHS = 12


class Groups:
    """A division of the rows. `key` is each row's group."""

    def __init__(self, key: np.ndarray, sizes: np.ndarray | None = None) -> None:
        self.key = key.astype(np.intp, copy=False)
        self.sizes = np.bincount(self.key) if sizes is None else sizes

    def __len__(self) -> int:
        return self.sizes.size

    def total(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.key, values, len(self))

    def count(self, rows: np.ndarray) -> np.ndarray:
        """How many of these rows are in each group."""
        return np.bincount(self.key[rows], minlength=len(self))


class Measure(NamedTuple):
    """A column that is screened."""

    column: str
    values: np.ndarray
    per: np.ndarray | None = None
    """What it is in proportion to, as a trip's days."""

    @property
    def is_catch(self) -> bool:
        return self.column == "catch_kg"


class Fleet:
    """Who fished, when and where. The rows must be in order of time."""

    def __init__(self, rows: pd.DataFrame) -> None:
        self.rows = rows
        self.vessel = rows["vessel"].array.codes
        self.pooled = is_pooled(pd.Series(rows["vessel"].array.categories)).to_numpy()
        """Whether each vessel's code stands for many boats."""
        self.dated = "date" in rows
        # The keys of time are worked out once for each day, or each month if there are no dates.
        if self.dated:
            self.time = rows["date"].to_numpy("datetime64[D]").view(np.int64)
        else:
            month = rows["month"].fillna(1).to_numpy(np.int64)
            self.time = rows["year"].to_numpy(np.int64) * MONTHS + month - 1
        starts = np.flatnonzero(np.r_[True, self.time[1:] != self.time[:-1]])
        week = month = self.time[starts]
        if self.dated:
            month = (
                week.view("datetime64[D]").astype("datetime64[M]").view(np.int64) + 1970 * MONTHS
            )
            week = week // 7
        year = rows["year"].to_numpy()[starts].astype(int) if "year" in rows else month // MONTHS
        self.first_year, counts = int(year[0]), np.diff(starts, append=len(rows))
        self.years, self.months, self.weeks = (
            Groups(np.repeat(key - key[0], counts), np.bincount(key - key[0], counts).astype(int))
            for key in (year, month, week)
        )
        self.year_of_month = np.zeros(len(self.months), int)
        self.year_of_month[month - month[0]] = year - year[0]
        np.maximum.accumulate(self.year_of_month, out=self.year_of_month)
        self.places = Groups(self._places())
        self.place_weeks = Groups(self.weeks.key * len(self.places) + self.places.key)

        pairs = np.multiply(self.vessel, len(self.years), dtype=np.intp)
        pairs += self.years.key
        fished = np.bincount(pairs) > 0
        self.seasons = Groups((np.cumsum(fished) - 1).take(pairs))
        """A vessel's year. They are in order of vessel, and then of year."""
        self.vessel_of_season, self.year_of_season = np.divmod(
            np.flatnonzero(fished), len(self.years)
        )

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def by_vessel(self) -> np.ndarray:
        """The rows in order of vessel, and then of time."""
        return np.argsort(self.vessel, kind="stable")

    def rows_of_season(self, season: int) -> np.ndarray:
        end = self.season_ends[season]
        return self.by_vessel[end - self.seasons.sizes[season] : end]

    @cached_property
    def season_ends(self) -> np.ndarray:
        """Where each vessel's year ends in `by_vessel`."""
        return np.cumsum(self.seasons.sizes)

    def rows_of_year(self, year: int, about: float = np.inf) -> np.ndarray:
        """All of them, or about so many that are evenly spread."""
        start, size = self.years.sizes[:year].sum(), self.years.sizes[year]
        return np.arange(start, start + size, max(1, int(size / about)))

    def _places(self) -> np.ndarray:
        """Squares of the map, or regions if there are no positions."""
        rows = self.rows
        if "latitude" not in rows or rows[["latitude", "longitude"]].isna().all().any():
            regions = pd.factorize(rows["region"])[0] + 1 if "region" in rows else 0
            return (regions + 0 * self.years.key) % (MOST_PLACE_WEEKS // len(self.weeks))
        north, east = (_steps(rows[axis].to_numpy()) for axis in ("latitude", "longitude"))
        wide = int(east.max()) + 1
        square = north.astype(np.intp)
        square *= wide
        square += east
        fished = np.flatnonzero(np.bincount(square))
        numbers, size = np.zeros(fished[-1] + 1, np.intp), 1
        while True:
            merged = fished // wide // size * wide + fished % wide // size
            places, numbers[fished] = np.unique(merged, return_inverse=True)
            if places.size * len(self.weeks) <= MOST_PLACE_WEEKS:
                return numbers.take(square)
            size *= 2


def _steps(degrees: np.ndarray) -> np.ndarray:
    """Counted from 1, with 0 for an unknown position."""
    steps = np.multiply(degrees, 1 / PLACE_DEGREES, dtype=np.float32)
    steps -= np.floor(np.fmin.reduce(steps)) - 1
    return np.fmax(steps, 0, out=steps).astype(np.int16)
