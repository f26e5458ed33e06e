"""The bio-economic optimum by region, and scenarios of a lasting change in a driver."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes
from prawnstock.errors import FitError, SettingsError
from prawnstock.harvest.economics import BINDS_WITHIN, Constraint, best_effort, held
from prawnstock.harvest.economics.settings import BioEconomicSettings
from prawnstock.review.regional.comparison import Candidate, effect_of
from prawnstock.review.regional.model import PROCESSES
from prawnstock.review.regional.projection import Future, project
from prawnstock.review.regional.results import cells
from prawnstock.review.regional.settings import DriverScenario, RegionalMarket
from prawnstock.review.regional.state import State, state_of
from prawnstock.review.regional.subject import RegionalSubject
from prawnstock.stocks.size_structured import weekly

_LEAST_START_DAYS = 100.0


def _shares_by_week(days: np.ndarray) -> np.ndarray:
    """From days by (region, week). A region that has lain idle takes the pattern of the rest."""
    if not days.any():
        raise FitError("Nobody fished in an open week of regional.pattern_years.")
    days = np.where(days.any(axis=1, keepdims=True), days, days.sum(axis=0))
    return days / days.sum(axis=1, keepdims=True)


@dataclass(frozen=True)
class Outlook:
    """Boat days are those of the fleet that seeks the species, at the last fishing power."""

    subject: RegionalSubject
    species: str
    shared: BioEconomicSettings | None

    @property
    def years(self) -> np.ndarray:
        last = self.subject.catches.years[-1]
        return last + 1 + np.arange(self.subject.settings.projection_years)

    @cached_property
    def recent(self) -> np.ndarray:
        """Mean boat days by (fleet, region, week)."""
        catches = self.subject.catches
        days = catches.effort / catches.power[:, None]
        return days[:, :, -self.subject.settings.pattern_years :].mean(axis=2)

    @cached_property
    def _open(self) -> np.ndarray:
        """`recent`, without its days in the weeks that will be closed."""
        days = self.recent.copy()
        for first, last in self.shared.closed_weeks if self.shared else ():
            days[..., first - 1 : last] = 0
        return days

    @cached_property
    def others(self) -> np.ndarray:
        """The other fleets' days by (fleet, region, week).

        Those of closed weeks move to the open ones, as all fleets together fish the region.
        """
        moved = (self.recent - self._open)[1:].sum(axis=2, keepdims=True)
        return self._open[1:] + moved * _shares_by_week(self._open.sum(axis=0))

    @cached_property
    def pattern(self) -> np.ndarray:
        """Of the fleet that seeks the species, by (region, week)."""
        return _shares_by_week(self._open[0])

    @cached_property
    def market(self) -> RegionalMarket | None:
        if (own := self.subject.settings.economics.market) or not self.shared:
            return own
        costs = self.shared.costs
        return RegionalMarket.model_construct(
            price=self.shared.prices[self.species],
            per_day=costs.per_day(1),
            labour_share=costs.labour_share,
            per_kg=costs.per_kg,
            discount_rate=self.shared.discount_rate,
        )

    def _by_age(self, state: State, price: float | dict[float, float]) -> tuple[np.ndarray, ...]:
        """Mean mass, and the mean price of a kilogram."""
        limits, amounts = np.array(
            sorted(price.items()) if isinstance(price, dict) else [(0, price)]
        ).T
        samples, growth = self.subject.samples, state.traits.growth
        if samples is None or growth is None:
            return np.ones(1), amounts.astype(float)
        lengths = np.arange(2 * int(growth.l_infinity.max())) + 0.5
        a, b = samples.mass.T[..., None]
        mass_g = (np.asarray(growth.shares(samples.ages, lengths[1:] - 0.5)) * a * lengths**b).mean(
            1
        )
        prices = amounts[np.searchsorted(limits, lengths, "right") - 1]
        return mass_g.sum(axis=1), mass_g @ prices / mass_g.sum(axis=1)

    def future(self, own: Candidate) -> Future:
        """Every driver is at its mean, and recruitment at its median."""
        subject, economics, count = self.subject, self.subject.settings.economics, self.years.size
        state, catches = state_of(subject.model, own.fit.x), subject.catches
        market = self.market or RegionalMarket(price=1, per_day=1)
        prices, per_day = np.ones(count), np.full(count, market.per_day)
        if self.shared and not economics.market:
            prices = held(self.shared.price_index, count)
            per_day = self.shared.costs.per_day(held(self.shared.fuel_index, count))
        places = catches.by_region(economics.cost_multipliers, "economics.cost_multipliers", 1.0)
        day_cost = np.outer(per_day, places) - economics.other_revenue_per_day
        if self.market and day_cost.min() <= 0:
            raise SettingsError(
                "regional.economics.other_revenue_per_day covers the whole cost of a boat day, so "
                "no effort would be too much."
            )
        standard = catches.power[-1] * weekly(subject.settings.availability, catches.fishing_year)
        mass_g, price = self._by_age(state, market.price)
        return Future(
            state,
            subject.model.spawning,
            subject.model.mixing,
            np.outer(
                state.traits.between_years ** np.arange(1, count + 1), state.deviations[:, -1]
            ),
            standard * self.pattern,
            standard * np.tensordot(state.traits.fleet_factor[1:], self.others, 1),
            np.ones((len(PROCESSES), places.size)),
            mass_g,
            price,
            (1 - market.labour_share) * prices,
            float(market.per_kg),
            day_cost,
        )

    @property
    def usual(self) -> np.ndarray:
        """Recent effort, by (free year, region)."""
        return np.tile(self.recent[0].sum(axis=1), (self.subject.settings.economics.free_years, 1))

    def _weekly_limits(self, notes: Notes) -> list[Constraint]:
        """The other fleets' recent days count against the most that can be fished in a week."""
        if not self.shared:
            return []
        most = self.shared.limits.max_weekly or 7 * self.shared.vessels
        room = (most - self.others.sum(axis=(0, 1))).clip(min=0)
        if len(full := np.flatnonzero((room == 0) & self.pattern.any(axis=0))):
            notes.note(
                f"The other fleets alone reach the weekly maximum in week {full[0] + 1}, so the "
                "optimum gives no days to any region that is fished in that week."
            )
        return [
            Constraint("weekly maximum", year, -np.outer(now, self.pattern[:, week]), -room[week])
            for year, now in enumerate(np.eye(len(self.usual)))
            for week in np.flatnonzero(self.pattern.any(axis=0))
        ]

    def optimum(self, own: Candidate, notes: Notes) -> pd.DataFrame:
        """Of the study's limits on effort, only the weekly maximum applies."""
        assert self.market is not None
        future, catches, usual = self.future(own), self.subject.catches, self.usual
        constraints = self._weekly_limits(notes)

        def profits(effort: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            slopes, course = project(future, effort)
            return np.asarray(course.profit).sum(axis=1), slopes

        start = usual.clip(min=_LEAST_START_DAYS)
        best = best_effort(profits, start, constraints, self.market.discount_rate, 0.0)
        if any(limit.slack(best.effort) < BINDS_WITHIN for limit in constraints):
            notes.note("The optimum by region is held back by the most that can fish in a week.")
        course = project(future, best.effort)[1]._asdict()
        table = cells(catches.regions, self.years, **{n: part.T for n, part in course.items()})
        hidden = catches.withheld[-self.subject.settings.pattern_years :].any()
        return table.assign(recent_days=np.nan if hidden else usual[0].repeat(self.years.size))

    def scenario(
        self, name: str, scenario: DriverScenario, own: Candidate, notes: Notes
    ) -> pd.DataFrame:
        """`own` is a fit that has the scenario's driver."""
        driver = next(d for d in self.subject.drivers if d.name == scenario.driver)
        shift = np.nanmean(driver.standardised(scenario.multiplier), axis=1)
        seen = driver.standardised()
        if ((shift < np.nanmin(seen, axis=1)) | (shift > np.nanmax(seen, axis=1))).any():
            notes.note(f"The scenario {name} takes its driver beyond any year that was fitted.")
        future, acts = self.future(own), np.array(PROCESSES) == driver.settings.acts_on
        base, *changed = (
            project(future._replace(factors=np.exp(effect * np.outer(acts, shift))), self.usual)[1]
            for effect in (0.0, *effect_of(self.subject, own, driver.name))
        )
        frames, regions = [], [*self.subject.catches.regions, None]
        for quantity in ("catch_t", "spawners_millions"):
            series = np.array([getattr(course, quantity).T for course in (base, *changed)])
            series = np.concatenate([series, series.sum(axis=1, keepdims=True)], axis=1)
            ratios = series[1:] / np.where(series[0] > 0, series[0], np.nan)
            values = {"value": ratios[0], "lower": ratios.min(axis=0), "upper": ratios.max(axis=0)}
            frames.append(cells(regions, self.years, **values).assign(quantity=quantity))
        return pd.concat(frames).dropna(subset="value").assign(scenario=name)
