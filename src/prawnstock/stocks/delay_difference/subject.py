"""The delay-difference model with its data, ready to be fitted and refitted."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from prawnstock.engine.wording import quoted, year_ranges
from prawnstock.errors import FitError, InputError
from prawnstock.numerics.estimation import Fit, Parameters, evaluate, fit
from prawnstock.numerics.units import WEEKS_PER_YEAR
from prawnstock.stocks.delay_difference.curves import fit_curve
from prawnstock.stocks.delay_difference.dynamics import Life, season_of
from prawnstock.stocks.delay_difference.model import DelayModel
from prawnstock.stocks.delay_difference.settings import DelayDifferenceSettings
from prawnstock.stocks.refitting import MORTALITY_MULTIPLES, neighbour_weights, unfished_levels
from prawnstock.stocks.series import Observations, Series

# q starts where the busiest year's fishing mortality is about this, and is kept within these.
_F_STARTS, _F_RANGE = (1.0, 0.3), (1e-3, 50.0)
_CONCENTRATION_START, _MOST_CONCENTRATED = 1.5, 100.0
_Q_MULTIPLES = 2.0 ** np.array([-2, -1, -0.5, -0.25, -0.125, 0, 0.125, 0.25, 0.5, 1])
# A weekly series is shown to the diagnostics in this many parts of the year.
_MOST_SERIES = 4
# An index's error starts at this, and is kept within these.
_SD_START, _SD_RANGE = 0.2, (1e-3, 10.0)


@dataclass(frozen=True)
class DelaySubject:
    """It has the methods of `estimation.Subject`."""

    series: Series
    settings: DelayDifferenceSettings
    held_q: float | None = None
    last_year: int | None = None
    """Later values of the indices are not fitted. They stay, so that no peel is compiled anew."""

    @property
    def years(self) -> np.ndarray:
        return self.series.years

    @property
    def catchabilities(self) -> list[str]:
        several = self.settings.driven_by == "effort" and len(self.series.effort) > 1
        return [f"q_{fleet}" for fleet in self.series.effort] if several else ["catchability"]

    @cached_property
    def indices(self) -> Observations:
        every = Observations.of(self.series.indices, self.years, self.series.catch_t.shape[1])
        return every if self.last_year is None else every.until(self.last_year - self.years[0])

    @cached_property
    def fitted(self) -> np.ndarray:
        """The periods whose CPUE or catch is fitted."""
        series, by_effort = self.series, self.settings.driven_by == "effort"
        return series.used & (series.total_effort > 0) & (by_effort | (series.catch_t > 0))

    @property
    def seen(self) -> np.ndarray:
        """Whether anything of each year is fitted."""
        indexed = np.bincount(self.indices.row, self.indices.used, self.years.size) > 0
        return self.fitted.any(axis=1) | indexed

    @cached_property
    def model(self) -> DelayModel:
        series, settings, periods = self.series, self.settings, self.series.catch_t.shape[1]
        biology, by_effort = settings.biology, settings.driven_by == "effort"
        weekly = Life(
            biology.rho,
            biology.recruit_g,
            biology.week_before_g,
            biology.natural_mortality_per_week,
        )
        if by_effort and len(unknown := series.years[np.isnan(series.total_effort).any(axis=1)]):
            raise InputError(
                f"A model that is driven by effort needs that of {year_ranges(unknown)} too."
            )
        if by_effort and len(
            lost := series.years[((series.catch_t > 0) & (series.total_effort == 0)).any(axis=1)]
        ):
            raise InputError(
                f"A period of {year_ranges(lost)} has a catch and no effort, which a model that "
                f"is driven by effort would lose. Give its effort."
            )
        fitted, names = self.fitted, tuple(index.name for index in series.indices)
        if not fitted.any() and (by_effort or not self.seen.any()):
            raise FitError("No period passes the data rules, so there is nothing to fit.")
        if not fitted.any() and len(np.unique(self.indices.timing, axis=0)) < 2:
            raise InputError(
                '"delay_difference" tells the size of a stock from its fall within each year, so '
                "it needs effort, or indices of two or more periods of the year. For one value a "
                'year, use "biomass_dynamics".'
            )
        if shared := [name for name in names if f"q_{name}" in self.catchabilities]:
            raise InputError(
                f"inputs.abundance: {quoted(shared[0])} is also a fleet. Give it another name."
            )
        spawning = np.array(settings.yields.spawning or np.ones(periods), float)
        return DelayModel(
            life=weekly.over(WEEKS_PER_YEAR / periods),
            fishing=np.array(list(series.effort.values()) if by_effort else [series.catch_t]),
            observed=np.where(fitted, series.catch_t if by_effort else series.cpue, 1.0),
            fitted=fitted,
            neighbours=neighbour_weights(np.flatnonzero(self.seen), self.years.size),
            spawning=settings.yields.female_share * spawning / spawning.sum(),
            driver=settings.driven_by,
            spawners_at=settings.yields.spawners_at,
            biomass_at=settings.biomass_at,
            indices=self.indices if names else None,
            index_names=names,
            fits_fleet=bool(fitted.any()),
        )

    @property
    def index_counts(self) -> np.ndarray:
        """How many values of each index are fitted."""
        return np.bincount(self.indices.series, self.indices.used, len(self.series.indices))

    @property
    def leading_index(self) -> int | None:
        """Where there is no CPUE, the index whose q takes the place of the fleet's."""
        return None if self.model.fits_fleet else int(self.index_counts.argmax())

    def _guide(self) -> tuple[np.ndarray, int, float]:
        """Each year's CPUE, the period of its peak, and the busiest year's effort.

        Without CPUE, the leading index stands for it, and the peak is that of the catch.
        """
        series, indices = self.series, self.indices
        if self.leading_index is None:
            cpue = pd.DataFrame(np.where(self.fitted, series.cpue, np.nan))
            level = cpue.mean(axis=1).where(lambda rate: rate > 0).fillna(cpue.stack().mean())
            busiest = np.nansum(series.total_effort, axis=1).max()
            return level.to_numpy(), cpue.mean().idxmax(), busiest
        if not series.catch_t.any():
            raise FitError("Nothing was caught, so nothing tells the size of the stock.")
        own = (indices.series == self.leading_index) & (indices.used > 0)
        level = pd.Series(np.exp(indices.log_value[own])).groupby(indices.row[own]).mean()
        level = level.reindex(range(self.years.size), fill_value=level.mean()).to_numpy()
        return level, series.catch_t.sum(axis=0).argmax(), (series.catch_t.sum(1) / level).max()

    @cached_property
    def parameters(self) -> Parameters:
        """Recruitment starts near what gives each year's CPUE, and peaks just before CPUE does."""
        model, fleets, periods = self.model, len(self.catchabilities), self.fitted.shape[1]
        level, best_period, busiest = self._guide()
        recruits = np.log(level * 3 * model.life.mortality * periods / (2 * model.life.largest_g))
        peak = (best_period + 0.5) / periods - 0.08

        def vector(f: float, season: np.ndarray, shift: float) -> np.ndarray:
            return np.array([*[np.log(f / busiest)] * fleets, *season, shift, *(recruits + shift)])

        free = np.ones(fleets + 3 + self.years.size, bool)
        free[fleets + 2] = self.settings.start == "estimated"
        parameters = Parameters(
            names=[
                *self.catchabilities,
                "season_cosine",
                "season_sine",
                "starting_factor",
                *(f"recruits_{y}" for y in self.years),
            ],
            starts=np.array(
                [vector(f, season_of(peak, _CONCENTRATION_START), 0.0) for f in _F_STARTS]
            ),
            lower=vector(_F_RANGE[0], np.full(2, -_MOST_CONCENTRATED), -10.0),
            # With every bound finite, L-BFGS-B's first step from a poor start goes to a corner.
            upper=vector(_F_RANGE[1], np.full(2, _MOST_CONCENTRATED), np.inf),
            free=free,
        )
        parameters = self._with_indices(parameters, level)
        return parameters if self.held_q is None else parameters.holding(0, np.log(self.held_q))

    def _with_indices(self, parameters: Parameters, level: np.ndarray) -> Parameters:
        """An index of which nothing is fitted, as in a peel, has its parameters held."""
        names, free = self.model.index_names, self.index_counts > 0
        ratios = self.indices.log_q_at(level[self.indices.row], len(names))
        for i, name in enumerate(names):
            leads = i == self.leading_index
            parameters = parameters.with_another(
                f"q_{name}", 0.0 if leads else ratios[i], -np.inf, np.inf, free[i] and not leads
            )
        lowest, highest = np.log(_SD_RANGE)
        for name, own in zip(names, free, strict=True):
            parameters = parameters.with_another(
                f"sd_{name}", np.log(_SD_START), lowest, highest, own
            )
        return parameters

    def fit(self, start: np.ndarray | None = None) -> Fit:
        parameters = self.parameters if start is None else self.parameters.starting_at(start)
        return fit(self.model, parameters, self.settings.estimation.max_iterations)

    def until(self, year: int) -> "DelaySubject":
        series = replace(self.series.until(year), indices=self.series.indices)
        return replace(self, series=series, last_year=min(year, self.last_year or year))

    def profiles(self, x: np.ndarray) -> dict[str, tuple[float, np.ndarray]]:
        q, mortality = float(np.exp(x[0])), self.settings.biology.natural_mortality_per_week
        return {
            self.catchabilities[0]: (q, q * _Q_MULTIPLES),
            "natural_mortality_per_week": (mortality, mortality * MORTALITY_MULTIPLES),
        }

    def holding(self, name: str, value: float) -> "DelaySubject":
        if name == self.catchabilities[0]:
            return replace(self, held_q=value)
        biology = self.settings.biology.model_copy(update={name: value})
        return replace(self, settings=self.settings.model_copy(update={"biology": biology}))

    def biomass(self, x: np.ndarray) -> np.ndarray:
        return evaluate(self.model, x)["spawning_biomass_t"]

    def deviations(self, x: np.ndarray) -> pd.Series:
        """From the Beverton-Holt curve."""
        derived, paired = evaluate(self.model, x), self.paired
        spawners, recruits = (
            derived["spawners_millions"][paired - 1],
            derived["recruits_millions"][paired],
        )
        return pd.Series(
            fit_curve("beverton_holt", spawners, recruits).residuals, self.years[paired]
        )

    @property
    def paired(self) -> np.ndarray:
        """The rows whose recruitment was seen, and which have a year of spawners before them."""
        return 1 + np.flatnonzero(self.seen[1:])

    def index_table(self, x: np.ndarray) -> pd.DataFrame | None:
        """`assessment/indices`."""
        if not self.series.indices:
            return None
        indices, derived = self.indices, evaluate(self.model, x)
        period = np.concatenate([index.period for index in self.series.indices])
        columns = {
            "series": np.array(self.model.index_names)[indices.series],
            "year": self.years[indices.row],
            "period": np.where(period > 0, period, np.nan),
            "observed": np.exp(indices.log_value),
            "predicted": derived["index_predicted"],
            "log_sd": derived["index_log_sd"],
        }
        return pd.DataFrame(columns)[indices.used > 0]

    def observations(self, x: np.ndarray, fitted_to: "DelaySubject") -> pd.DataFrame:
        """Months and weeks are averaged by quarter, since their residuals run in streaks."""
        model = self.model
        row, column = np.nonzero(model.fitted)
        values = {
            "observed": model.observed[model.fitted],
            "predicted": evaluate(model, x)["predicted"][model.fitted],
        }
        quarters = _quarters(column, model.fitted.shape[1])
        frames = [pd.DataFrame({"year": self.years[row], "series": quarters, **values})]
        if (indices := self.index_table(x)) is not None:
            for index in self.series.indices:
                own = indices[indices["series"] == index.name]
                if np.unique(index.period).size > 1:
                    parts = _quarters(own["period"].fillna(0).to_numpy(int) - 1, index.periods)
                    own = own.assign(series=[f"{index.name} {part}".strip() for part in parts])
                frames.append(own[frames[0].columns])
        table = pd.concat([frame for frame in frames if len(frame)])
        return table.groupby(["year", "series"], as_index=False).mean().query("observed > 0")

    def unfished_levels(self, x: np.ndarray) -> dict[str, np.ndarray]:
        """Dynamic B0 keeps each year's recruits, so it leaves out their rise without fishing."""
        idle = evaluate(replace(self.model, fishing=0 * self.model.fishing), x)[
            "spawning_biomass_t"
        ]
        return unfished_levels(self.biomass(x), idle)


def _quarters(columns: np.ndarray, periods: int) -> list[str]:
    """The name of the part of the year that each period is in, from 0. The whole year, -1, has
    none."""
    parts = columns * min(_MOST_SERIES, periods) // periods + 1
    return [f"Q{part}" if part else "" for part in parts]
