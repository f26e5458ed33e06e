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

    def __init__(self, key: np.ndarray) -> None:
        self.key = key.astype(np.intp, copy=False)
        self.sizes = np.bincount(self.key)

    def __len__(self) -> int:
        return self.sizes.size

    def total(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.key, values, len(self))

    def count(self, rows: np.ndarray) -> np.ndarray:
        """How many of these rows are in each group."""
        return np.bincount(self.key[rows], minlength=len(self))

    def first(self, values: np.ndarray) -> np.ndarray:
        """Each group's value of something that its rows share."""
        shared = np.zeros(len(self), values.dtype)
        shared[self.key] = values
        return shared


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
        if self.dated:
            self.day = rows["date"].to_numpy("datetime64[D]").view(np.int64)
            span = np.arange(self.day[0], self.day[-1] + 1)
            months = span.view("datetime64[D]").astype("datetime64[M]").view(np.int64) + 1970 * 12
            month = months.take(self.day - span[0])
            year = rows["year"].to_numpy() if "year" in rows else month // MONTHS
            self.weeks = Groups((self.day - span[0]) // 7)
        else:
            year = rows["year"].to_numpy(np.int64)
            month = year * MONTHS + rows["month"].fillna(1).to_numpy(np.int64) - 1
            self.weeks = Groups(month - month.min())
        self.first_year, self.first_month = int(year[0]), int(month.min())
        self.years, self.months = Groups(year - self.first_year), Groups(month - self.first_month)
        self.year_of_month = self.months.first(self.years.key)
        self.places = Groups(self._places())
        self.place_weeks = Groups(self.weeks.key * len(self.places) + self.places.key)

        pairs = self.vessel.astype(np.intp) * len(self.years) + self.years.key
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

    def rows_of_year(self, year: int) -> np.ndarray:
        return np.arange(*np.searchsorted(self.years.key, [year, year + 1]))

    def _places(self) -> np.ndarray:
        """Squares of the map, or regions if there are no positions."""
        rows = self.rows
        if "latitude" not in rows or rows["latitude"].isna().all():
            return pd.factorize(rows["region"])[0] + 1 if "region" in rows else 0 * self.years.key
        squares = []
        for axis in ("latitude", "longitude"):
            degrees = rows[axis].to_numpy(np.float32)
            steps = (degrees - np.nanmin(degrees)) / np.float32(PLACE_DEGREES) + 1
            steps[np.isnan(steps)] = 0
            squares.append(steps.astype(np.int32))
        north, east = squares
        while True:
            square = north * (east.max() + 1) + east
            fished = np.bincount(square) > 0
            if fished.sum() * len(self.weeks) <= MOST_PLACE_WEEKS or square.max() == 0:
                return (np.cumsum(fished) - 1).take(square)
            north, east = north // 2, east // 2
