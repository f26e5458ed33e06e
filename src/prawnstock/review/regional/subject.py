"""The regional model with its data, its priors and its starting values."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import logit

from prawnstock.engine.wording import year_ranges
from prawnstock.errors import InputError
from prawnstock.numerics.estimation import Parameters
from prawnstock.numerics.estimation.nested import NestedFit, fit_nested
from prawnstock.review.regional.catches import Catches
from prawnstock.review.regional.drivers import DriverSeries
from prawnstock.review.regional.model import LEAST_STEEPNESS, PROCESSES, RegionalModel, layout
from prawnstock.review.regional.samples import Samples
from prawnstock.review.regional.settings import RegionalSettings
from prawnstock.stocks.delay_difference import season_of
from prawnstock.stocks.size_structured import SEXES, WEEKS, weekly

MAX_GRADIENT = 1e-3
GROWTH_NAMES = [
    *(f"{name}_{sex}" for name in ("l_infinity", "kappa", "oldest_sd") for sex in SEXES),
    "recruit_mm",
    "recruit_sd",
]
# q starts where the busiest year's fishing mortality is about this, and is kept within these.
_F_STARTS, _F_RANGE = (1.0, 0.3), (1e-3, 50.0)
# Weak priors, as a mean and standard deviation on the scale of the fit. They keep a variance or a
# correlation that the data put at its limit from running away.
_WEAK = {
    "recruitment_sd": (np.log(0.4), 1.0),
    "catch_correlation": (0.0, 2.0),
    "among_regions": (0.0, 2.0),
    "between_years": (0.0, 0.5),
    "starting_factor": (0.0, 1.0),
}
_FEMALE_SHARE, _REACH = 0.5, 15.0


@dataclass(frozen=True)
class RegionalSubject:
    catches: Catches
    samples: Samples | None
    drivers: list[DriverSeries]
    settings: RegionalSettings

    @cached_property
    def places(self) -> dict[str, slice]:
        counts = len(self.catches.regions), len(self.catches.fleets), len(self.drivers)
        return layout(*counts, self.samples is not None)

    @property
    def size(self) -> int:
        """The number of fixed effects."""
        return max(place.stop for place in self.places.values())

    def position(self, driver: str) -> int:
        return self.places["effect"].start + [own.name for own in self.drivers].index(driver)

    @cached_property
    def model(self) -> RegionalModel:
        catches, settings, brody = self.catches, self.settings, self.settings.brody
        effort = catches.effort * weekly(settings.availability, catches.fishing_year)
        spawning = weekly(settings.spawning, catches.fishing_year)
        fitted, linked = effort.sum(axis=0) > 0, settings.spawning_stock != "none"
        if len(shut := np.flatnonzero(((catches.catch_t > 0) & ~fitted).any(axis=(0, 1)))):
            raise InputError(
                f"regional.availability is 0 in week {shut[0] + 1}, in which some were caught."
            )
        for region, caught in zip(catches.regions, catches.catch_t.sum(axis=2) > 0, strict=True):
            if not (linked or caught.all()):
                raise InputError(
                    f"{region} has no catch in {year_ranges(catches.years[~caught])}, so its "
                    "recruits cannot be free. Set regional.spawning_stock to local or shared."
                )
        values = [np.nan_to_num(driver.standardised()) for driver in self.drivers]
        acts_on = [[d.settings.acts_on == name for d in self.drivers] for name in PROCESSES]
        return RegionalModel(
            effort,
            catches.catch_t,
            fitted,
            settings.natural_mortality_per_week,
            np.array([brody.rho, brody.recruit_g, brody.week_before_g]) if brody else None,
            self.samples,
            _FEMALE_SHARE * spawning / spawning.sum(),
            self._mixing(settings.spawning_stock),
            np.reshape(values, (len(values), *fitted.shape[:2])),
            np.array(acts_on, float),
            *self._priors(linked),
            float(linked),
        )

    def _mixing(self, stock: str) -> np.ndarray:
        return np.maximum(np.eye(len(self.catches.regions)), stock == "shared")

    def _priors(self, linked: bool) -> tuple[np.ndarray, np.ndarray]:
        """A region's value is normal about the regions' mean, which is itself free."""
        priors, places, count = self.settings.priors, self.places, len(self.catches.regions)
        mean, precision = np.zeros(self.size), np.zeros((self.size, self.size))
        spreads = {
            "catchability": priors.catchability_spread,
            "level": priors.catch_rate_spread,
            "catch_error": priors.error_spread,
            "starting_factor": priors.start_spread,
        }
        for name, spread in spreads.items():
            precision[places[name], places[name]] = (np.eye(count) - 1 / count) / spread**2
        of_means = {n: weak for n, weak in _WEAK.items() if linked or n == "catch_correlation"}
        of_means["steepness"] = (
            logit((priors.steepness - LEAST_STEEPNESS) / (1 - LEAST_STEEPNESS)),
            priors.steepness_sd or np.inf,
        )
        if priors.catchability:
            of_means["catchability"] = (np.log(priors.catchability), priors.catchability_sd)
        for name, (centre, sd) in of_means.items():
            place = places[name]
            mean[place] = centre
            precision[place, place] += (sd * (place.stop - place.start)) ** -2.0
        areas = self.catches.by_region(self.settings.areas, "areas", None)
        mean[places["catchability"]] -= np.log(areas / areas.sum())
        return mean, precision

    def _growth_start(self) -> np.ndarray:
        assert self.samples is not None and self.settings.growth is not None
        recruit_mm, samples = self.settings.growth.recruit_mm, self.samples
        largest = []
        for sex in range(len(SEXES)):
            measured = samples.edges[samples.counts[:, sex, 1:].any(axis=0)]
            lengths = np.append(measured, samples.tags.recapture_mm[samples.tags.sex == sex])
            largest.append(max(0.9 * lengths.max(initial=0), 1.3 * recruit_mm))
        kappa, spread = self.settings.natural_mortality_per_week, 0.1 * recruit_mm
        return np.log([*largest, kappa, kappa, spread, spread, recruit_mm, spread])

    @cached_property
    def _start(self) -> tuple[Parameters, np.ndarray]:
        """Recruitment starts near what gives each year's CPUE, and peaks just before CPUE does."""
        model, places, settings = self.model, self.places, self.settings
        x, free = model.prior_mean.copy(), np.ones(self.size, bool)
        if self.samples is not None:
            x[places["growth"]] = self._growth_start()
            free[places["growth"]][-2:] = self.samples.week.size > 0
        days, catch_t = model.effort.sum(axis=0), model.catch_t
        usual = catch_t.sum(axis=(1, 2)) / days.sum(axis=(1, 2))
        # A few days at the usual rate steady a year that has few of its own.
        rates = (catch_t.sum(axis=2) + 5 * usual[:, None]) / (days.sum(axis=2) + 5)
        recruit_g = settings.brody.recruit_g if settings.brody else self._recruit_g()
        u = np.log(rates * model.mortality * WEEKS / (2 * recruit_g))
        by_week = catch_t.sum(axis=(0, 1)) / (days.sum(axis=(0, 1)) + 5)
        x[places["season"]] = season_of((by_week.argmax() + 0.5) / WEEKS - 0.15, 1.5)
        x[places["level"]] = u.mean(axis=1) + 0.1
        x[places["catch_error"]] = np.log(0.3 * np.sqrt(catch_t.sum() / model.fitted.sum()))
        free[places["effect"]] = False
        free[places["starting_factor"]] = settings.start == "estimated"
        for name in ("level", "steepness", "recruitment_sd", "among_regions", "between_years"):
            free[places[name]] = bool(model.integrated)
        free[places["steepness"]] &= settings.priors.steepness_sd > 0
        for name in ("among_regions", "catch_correlation"):
            free[places[name]] &= len(days) > 1
        q = places["catchability"]
        even = x[q] - x[q].mean() - np.log(days.sum(axis=2).max(axis=1).mean())
        starts, lower, upper = np.tile(x, (len(_F_STARTS), 1)), x - _REACH, x + _REACH
        starts[:, q] = even + np.log(_F_STARTS)[:, None]
        lower[q], upper[q] = even + np.log(_F_RANGE)[:, None]
        lower[places["season"]], upper[places["season"]] = -100.0, 100.0
        return Parameters(self._names(), starts, lower, upper, free), u.ravel()

    def _recruit_g(self) -> float:
        assert self.settings.growth is not None
        a, b = self.settings.growth.female_mass
        return a * self.settings.growth.recruit_mm**b

    def _names(self) -> list[str]:
        labels = {
            "fleet_factor": self.catches.fleets[1:],
            "season": ["cosine", "sine"],
            "effect": [driver.name for driver in self.drivers],
            "growth": GROWTH_NAMES if self.samples is not None else [],
        } | dict.fromkeys(list(self.places)[:4], self.catches.regions)
        return [
            f"{name} ({label})" if label else name
            for name in self.places
            for label in labels.get(name, [""])
        ]

    def parameters(self, drivers: tuple[str, ...] = ()) -> Parameters:
        """The fixed effects. Those of other drivers are held at 0."""
        free = self._start[0].free.copy()
        free[[self.position(name) for name in drivers]] = True
        return replace(self._start[0], free=free)

    def model_of(self, stock: str | None = None, years: int | None = None) -> RegionalModel:
        """With another spawning stock, or the catches and lengths of only so many years."""
        model = replace(self.model, mixing=self._mixing(stock)) if stock else self.model
        if years is None:
            return model
        if (samples := model.samples) is not None:
            seen = samples.week < years * WEEKS
            samples = samples._replace(counts=samples.counts * seen[:, None, None])
        seen = np.arange(self.catches.years.size) < years
        return replace(model, fitted=model.fitted & seen[:, None], samples=samples)

    def fit(
        self,
        drivers: tuple[str, ...] = (),
        near: NestedFit | None = None,
        model: RegionalModel | None = None,
        errors: bool = True,
    ) -> NestedFit:
        """From the model's own starts, or from another fit."""
        parameters, u, curvature = self.parameters(drivers), self._start[1], None
        if near:
            parameters = parameters.starting_at(near.x[: self.size])
            u, curvature = near.x[self.size :], near.curvature
        limit = self.settings.max_iterations
        return fit_nested(model or self.model, parameters, u, curvature, errors, limit)
