"""The delay-difference model with its data, ready to be fitted and refitted."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from prawnstock.engine.wording import year_ranges
from prawnstock.errors import FitError, InputError
from prawnstock.numerics.estimation import Fit, Parameters, evaluate, fit
from prawnstock.numerics.units import WEEKS_PER_YEAR
from prawnstock.stocks.delay_difference.curves import fit_curve
from prawnstock.stocks.delay_difference.dynamics import Life, season_of
from prawnstock.stocks.delay_difference.model import DelayModel
from prawnstock.stocks.delay_difference.settings import DelayDifferenceSettings
from prawnstock.stocks.refitting import MORTALITY_MULTIPLES, neighbour_weights, unfished_levels
from prawnstock.stocks.series import Series

# q starts where the busiest year's fishing mortality is about this, and is kept within these.
_F_STARTS, _F_RANGE = (1.0, 0.3), (1e-3, 50.0)
_CONCENTRATION_START, _MOST_CONCENTRATED = 1.5, 100.0
_Q_MULTIPLES = 2.0 ** np.array([-2, -1, -0.5, -0.25, -0.125, 0, 0.125, 0.25, 0.5, 1])
# A weekly series is shown to the diagnostics in this many parts of the year.
_MOST_SERIES = 4


@dataclass(frozen=True)
class DelaySubject:
    """It has the methods of `estimation.Subject`."""

    series: Series
    settings: DelayDifferenceSettings
    held_q: float | None = None

    @property
    def years(self) -> np.ndarray:
        return self.series.years

    @property
    def catchabilities(self) -> list[str]:
        several = self.settings.driven_by == "effort" and len(self.series.effort) > 1
        return [f"q_{fleet}" for fleet in self.series.effort] if several else ["catchability"]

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
        fitted = series.used & (series.total_effort > 0) & (by_effort | (series.catch_t > 0))
        if not len(seen := np.flatnonzero(fitted.any(axis=1))):
            raise FitError("No period passes the data rules, so there is nothing to fit.")
        spawning = np.array(settings.yields.spawning or np.ones(periods), float)
        return DelayModel(
            life=weekly.over(WEEKS_PER_YEAR / periods),
            fishing=np.array(list(series.effort.values()) if by_effort else [series.catch_t]),
            observed=np.where(fitted, series.catch_t if by_effort else series.cpue, 1.0),
            fitted=fitted,
            neighbours=neighbour_weights(seen, self.years.size),
            spawning=settings.yields.female_share * spawning / spawning.sum(),
            driver=settings.driven_by,
            spawners_at=settings.yields.spawners_at,
            biomass_at=settings.biomass_at,
        )

    @cached_property
    def parameters(self) -> Parameters:
        """Recruitment starts near what gives each year's CPUE, and peaks just before CPUE does."""
        series, model, fleets = self.series, self.model, len(self.catchabilities)
        cpue = pd.DataFrame(np.where(model.fitted, series.cpue, np.nan))
        level = (
            cpue.mean(axis=1).where(lambda rate: rate > 0).fillna(cpue.stack().mean()).to_numpy()
        )
        recruits = np.log(
            level * 3 * model.life.mortality * cpue.shape[1] / (2 * model.life.largest_g)
        )
        peak = (cpue.mean().idxmax() + 0.5) / cpue.shape[1] - 0.08
        busiest = np.nansum(series.total_effort, axis=1).max()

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
        return parameters if self.held_q is None else parameters.holding(0, np.log(self.held_q))

    def fit(self, start: np.ndarray | None = None) -> Fit:
        parameters = self.parameters if start is None else self.parameters.starting_at(start)
        return fit(self.model, parameters, self.settings.estimation.max_iterations)

    def until(self, year: int) -> "DelaySubject":
        return replace(self, series=self.series.until(year))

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
        return 1 + np.flatnonzero(self.model.fitted[1:].any(axis=1))

    def observations(self, x: np.ndarray, fitted_to: "DelaySubject") -> pd.DataFrame:
        """Months and weeks are summed by quarter, since their residuals run in streaks."""
        model = self.model
        row, column = np.nonzero(model.fitted)
        part = column * min(_MOST_SERIES, model.fitted.shape[1]) // model.fitted.shape[1] + 1
        values = {
            "observed": model.observed[model.fitted],
            "predicted": evaluate(model, x)["predicted"][model.fitted],
        }
        table = pd.DataFrame({"year": self.years[row], "series": [f"Q{n}" for n in part], **values})
        return table.groupby(["year", "series"], as_index=False).mean().query("observed > 0")

    def unfished_levels(self, x: np.ndarray) -> dict[str, np.ndarray]:
        """Dynamic B0 keeps each year's recruits, so it leaves out their rise without fishing."""
        idle = evaluate(replace(self.model, fishing=0 * self.model.fishing), x)[
            "spawning_biomass_t"
        ]
        return unfished_levels(self.biomass(x), idle)
