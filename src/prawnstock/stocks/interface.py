"""What every stock model offers. Rules and scrutiny ask for nothing else.

A fitted stock is a set of equally likely draws, and every array here has the draw as its first
axis. F is the model's own measure of a year's fishing, which is 0 for none and rises with effort.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from prawnstock.engine.schemas.names import USABLE
from prawnstock.engine.tables import Tables
from prawnstock.errors import FitError
from prawnstock.numerics.estimation import Subject
from prawnstock.stocks.series import Series

Fishing = Literal["f", "effort", "catch_t"]
_BISECTIONS = 36


class Points(NamedTuple):
    """The model's own reference points. A draw that has no limit to its size has infinite ones."""

    msy: np.ndarray
    b_msy: np.ndarray
    f_msy: np.ndarray
    b_0: np.ndarray


class Year(NamedTuple):
    """What happened in a year, or in each of several."""

    biomass_t: np.ndarray
    """By the same measure as the past years' and BMSY."""
    catch_t: np.ndarray
    effort: np.ndarray
    """In standard boat days; NaN if the data do not tell what a day catches."""
    f: np.ndarray


class Dynamics(Protocol):
    """A model's parameters, and its state at the start of a year, in each draw."""

    @property
    def highest_f(self) -> float:
        """The most fishing that the model can describe."""
        ...

    def take(self, draws: np.ndarray) -> Self:
        """These draws, by position. One may be taken more than once."""
        ...

    def advance(self, f: np.ndarray, shocks: np.ndarray) -> tuple[Self, Year]:
        """Through one year, fished with the fleet's recent pattern.

        `shocks` are standard normal scores of that year's process error or recruitment. With
        shocks of 0, fishing at FMSY leads to BMSY and MSY.
        """
        ...

    def records(
        self, f: np.ndarray, shocks: np.ndarray, year: int, rng: np.random.Generator
    ) -> list[Series]:
        """For each draw, what the fleet and each index would report of that same year."""
        ...


@dataclass(frozen=True)
class Stock:
    """A fitted or a simulated stock."""

    years: np.ndarray
    biomass_t: np.ndarray
    """(draw, year)."""
    f: np.ndarray
    """(draw, year)."""
    points: Points
    dynamics: Dynamics
    """At the start of the year after the last."""
    species: str = ""
    """Which one it is, if the model has several."""
    others: tuple["Stock", ...] = ()
    """The rest of them, as they were assessed. The same effort fishes them."""

    def __len__(self) -> int:
        return len(self.biomass_t)

    @property
    def status(self) -> float:
        """The last year's median B/BMSY."""
        return float(np.median(self.biomass_t[:, -1] / self.points.b_msy))

    def take(self, draws: ArrayLike) -> "Stock":
        draws = np.atleast_1d(draws)
        points = Points(*(point[draws] for point in self.points))
        past = self.biomass_t[draws], self.f[draws]
        return Stock(self.years, *past, points, self.dynamics.take(draws), self.species)

    def advance(
        self, fishing: ArrayLike, by: Fishing = "f", shocks: ArrayLike = 0.0
    ) -> tuple["Stock", Year]:
        """The stock a year on. Of fishing that it cannot bear, as much as can be is taken."""
        shocks = np.broadcast_to(np.asarray(shocks, float), len(self))
        dynamics, year = self.dynamics.advance(self.f_for(fishing, by, shocks), shocks)
        return replace(
            self,
            years=np.append(self.years, self.years[-1] + 1),
            biomass_t=np.column_stack([self.biomass_t, year.biomass_t]),
            f=np.column_stack([self.f, year.f]),
            dynamics=dynamics,
        ), year

    def project(
        self, fishing: ArrayLike, years: int, by: Fishing = "f", shocks: ArrayLike = 0.0
    ) -> Year:
        """By (draw, year), with the same fishing in each year."""
        stock, found = self, []
        for own in np.broadcast_to(shocks, (len(self), years)).T:
            stock, year = stock.advance(fishing, by, own)
            found.append(year)
        return Year(*(np.column_stack(values) for values in zip(*found, strict=True)))

    def f_for(self, fishing: ArrayLike, by: Fishing, shocks: ArrayLike = 0.0) -> np.ndarray:
        """The coming year's F that comes nearest to an F, an effort or a catch."""
        wanted = np.broadcast_to(np.asarray(fishing, float), len(self))
        if by == "f":
            return np.minimum(wanted, self.dynamics.highest_f)
        shocks = np.broadcast_to(np.asarray(shocks, float), len(self))
        return largest_where(
            lambda f: getattr(self.dynamics.advance(f, shocks)[1], by) < wanted,
            np.full(len(self), self.dynamics.highest_f),
        )


def largest_where(is_light: Callable[[np.ndarray], np.ndarray], highest: np.ndarray) -> np.ndarray:
    """For each draw, the largest F up to `highest` that is light enough, or else 0."""
    low, high = np.zeros(highest.size), highest
    for _ in range(_BISECTIONS):
        light = is_light(middle := (low + high) / 2)
        low, high = np.where(light, middle, low), np.where(light, high, middle)
    return low


class StockModel(Protocol):
    """A model with its settings and data. `assessment` is its own tables, without their folder."""

    @property
    def series(self) -> Series: ...

    @property
    def interval_level(self) -> float: ...

    @property
    def max_gradient(self) -> float: ...

    def with_series(self, series: Series) -> Self:
        """With other data, which may run to a later year."""
        ...

    def design(self) -> None:
        """Raise whatever a fit would raise about the data and the settings, and fit nothing."""
        ...

    def assess(self) -> Tables:
        """Fit it. A fit that failed says so in the table `fit`, and is no error."""
        ...

    def subject(self, assessment: Tables) -> Subject:
        """For the diagnostics to refit. The fit may have failed."""
        ...

    def stock(self, assessment: Tables, pattern: np.ndarray | None = None) -> Stock:
        """Of a usable fit. Raises FitError if that has no tonnes or no MSY.

        `pattern` is each period's share of the effort to come, if not the model's own choice.
        """
        ...

    def simulate(self, assessment: Tables, rng: np.random.Generator) -> tuple[Series, Stock]:
        """Data like the real ones, with new errors, and the one draw that is their truth."""
        ...


def fitted_stock(model: StockModel, pattern: np.ndarray | None = None) -> Stock:
    """Raises FitError, with the reason, if the fit cannot be used."""
    assessment = model.assess()
    if (fit := assessment["fit"].iloc[0])["status"] not in USABLE:
        raise FitError(fit["reason"])
    return model.stock(assessment, pattern)
