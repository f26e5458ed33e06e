"""The production model as the diagnostics and the other studies refit it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from prawnstock.engine.settings.common import Calendar
from prawnstock.engine.wording import period_label
from prawnstock.errors import SettingsError
from prawnstock.numerics.estimation import Fit, Parameters, evaluate
from prawnstock.numerics.estimation.interface import Check
from prawnstock.stocks.fit_tables import has_fit
from prawnstock.stocks.production import verdict
from prawnstock.stocks.production.data import Data, data_from
from prawnstock.stocks.production.dynamics import FLOOR_STARTS
from prawnstock.stocks.production.model import ProductionModel
from prawnstock.stocks.production.problem import Problem, build_problem, fit_problem, name_periods
from prawnstock.stocks.production.results import index_table
from prawnstock.stocks.production.settings import AssessmentSettings, BiologySettings
from prawnstock.stocks.refitting import MORTALITY_MULTIPLES, unfished_levels
from prawnstock.stocks.series import Index

# Each profile, as multiples of the base value or as the values themselves.
_K_MULTIPLES = 2.0 ** np.array([-1, -0.5, -0.25, -0.125, 0, 0.125, 0.25, 0.5, 1, 1.5, 2, 3])
_STEEPNESSES = np.array([0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9])


@dataclass(frozen=True)
class ProductionSubject:
    """An index with its settings. It has the methods of `estimation.Subject`."""

    index: pd.DataFrame
    periods: pd.DataFrame
    biology: BiologySettings
    settings: AssessmentSettings
    priors: pd.DataFrame | None = None
    held_k: float | None = None
    scale_known: bool = True
    """If not, a boundless K is no fault of a refit, and biomass is given as a share of K."""
    indices: tuple[Index, ...] = ()
    """Besides the CPUE."""
    indices_until: int | None = None

    @cached_property
    def problem(self) -> Problem:
        problem = build_problem(
            self.index,
            self.biology,
            self.settings,
            self.priors,
            periods=self.periods,
            indices=self.indices,
        ).with_indices_until(self.indices_until or self.index["year"].max())
        if self.held_k is None:
            return problem
        return replace(problem, parameters=problem.parameters.holding(0, np.log(self.held_k)))

    @property
    def model(self) -> ProductionModel:
        return self.problem.model

    @property
    def parameters(self) -> Parameters:
        return self.problem.parameters

    @property
    def years(self) -> np.ndarray:
        return self.problem.years

    def by_method(self, method: str) -> "ProductionSubject":
        estimation = self.settings.estimation.model_copy(update={"method": method})
        return replace(self, settings=self.settings.model_copy(update={"estimation": estimation}))

    def fit(self, start: np.ndarray | None = None) -> Fit:
        problem, limits = self.problem, self.settings.estimation
        fit = fit_problem(problem, limits, start)
        return fit if self.scale_known else verdict.with_scale_held(problem, fit, limits)

    def compared_methods(self) -> list[str]:
        """The estimators to show beside each other: its own is among them."""
        recommended = self.settings.estimation.method == "random_effects"
        return ["penalised", *["laplace"] * (not recommended), "random_effects"]

    def own_checks(self, fit: Fit) -> dict[str, tuple[Check, float, str]]:
        """The floor and the scale, held to the limits at which page one warns of them."""
        harvest = evaluate(self.model, fit.x)["harvest_sought"]
        evidence = verdict.scale_evidence(self.problem, fit, self.settings.estimation)
        floor = Check(
            "Largest share of the stock caught in a period",
            None,
            FLOOR_STARTS,
            "The stock is as small as its catch allows, so the tonnage is probably too low. Check "
            "that catch, and try assessment.estimation.method: random_effects.",
        )
        scale = Check(
            "Rise in −lnL for a boundless stock",
            verdict.FIRM_SCALE_EVIDENCE,
            None,
            "The data say little of the stock's size. Rely on the status and not on the tonnes, "
            "or fix assessment.catchability from other evidence.",
        )
        highest, where = harvest.max(), name_periods(self.years, harvest == harvest.max())
        if fit.corner:  # which is where the floor starts, to within rounding
            highest, where = max(highest, np.nextafter(FLOOR_STARTS, 1)), f"{where}, at the limit"
        return {
            "floor": (floor, highest, where),
            "scale": (scale, evidence, ""),
        }

    def until(self, year: int) -> "ProductionSubject":
        """Later years stay, with no catch, CPUE or index, so that the compiled model serves."""
        index, known = self.index, self.index["year"] <= year
        cut = index.assign(catch_t=index["catch_t"] * known, cpue_used=index["cpue_used"] & known)
        return replace(self, index=cut, indices_until=min(year, self.indices_until or year))

    def profiles(self, x: np.ndarray) -> dict[str, tuple[float, np.ndarray]]:
        steepness = float(self.model.extra(x, "steepness", self.biology.steepness))
        k_t, mortality = float(np.exp(x[0])), self.biology.natural_mortality_per_week
        return {
            **({"k_t": (k_t, k_t * _K_MULTIPLES)} if self.scale_known else {}),
            "steepness": (steepness, np.union1d(_STEEPNESSES, steepness)),
            "natural_mortality_per_week": (mortality, mortality * MORTALITY_MULTIPLES),
        }

    def settled_at(self, x: np.ndarray) -> "ProductionSubject":
        """By `random_effects`, with K, σ and σR held as in `x`, so that a refit is far quicker."""
        parameters = self.parameters
        if self.settings.estimation.method != "random_effects" or parameters.random is None:
            return self
        for position in np.flatnonzero(~parameters.random).tolist():
            parameters = parameters.holding(position, x[position])
        settled = replace(self)
        vars(settled)["problem"] = replace(self.problem, parameters=parameters)
        return settled

    def holding(self, name: str, value: float) -> "ProductionSubject":
        if name == "k_t":
            return replace(self, held_k=value)
        held = replace(self, biology=self.biology.model_copy(update={name: value}))
        if name in self.settings.estimate:
            parameters, problem = self.parameters, self.problem
            position = parameters.names.index(name)
            if not parameters.lower[position] <= value <= parameters.upper[position]:
                raise SettingsError(f"{name} cannot be {value:g}.")
            vars(held)["problem"] = replace(problem, parameters=parameters.holding(position, value))
        return held

    def biomass(self, x: np.ndarray) -> np.ndarray:
        return self._spawners(self.model, x)

    def _spawners(self, model: ProductionModel, x: np.ndarray) -> np.ndarray:
        return evaluate(model, x)["spawning_biomass_t"] / (1 if self.scale_known else np.exp(x[0]))

    def deviations(self, x: np.ndarray) -> pd.Series:
        return pd.Series(self.model.deviations(x), self.years[1:])

    def observations(self, x: np.ndarray, fitted_to: "ProductionSubject") -> pd.DataFrame:
        model, derived = self.model, evaluate(self.model, x)
        q = evaluate(fitted_to.model, x)["catchability"]
        predicted = model.observed * np.exp(-derived["residuals"]) * q / derived["catchability"]
        row, column = np.nonzero(model.fitted)
        count = model.fitted.shape[1]
        table = {
            "year": self.years[row],
            "series": [
                period_label(p + 1, count) if count > 1 else "Annual" for p in column.tolist()
            ],
            "observed": model.observed[model.fitted],
            "predicted": predicted[model.fitted],
        }
        frames = [pd.DataFrame(table)] * (not fitted_to.model.indices_alone)
        if (indices := index_table(self.problem, derived)) is not None:
            known = np.array(model.index_names)[fitted_to.model.index_counts() > 0]
            indices = indices[indices["series"].isin(known)]
            periods = model.catch_t.shape[1]
            # As for the CPUE, each period is a series of its own.
            spans = {0: ""} | {p: f", {period_label(p, periods)}" for p in range(1, periods + 1)}
            labels = [spans[int(period)] for period in indices["period"].fillna(0)]
            names = [
                f"Index {name}{span}" for name, span in zip(indices["series"], labels, strict=True)
            ]
            frames.append(indices.assign(series=names)[list(table)])
        return pd.concat(frames, ignore_index=True)

    def unfished_levels(self, x: np.ndarray) -> dict[str, np.ndarray]:
        """Dynamic B0 has the same recruitment deviations, and no catch (revision, 5.5)."""
        idle = replace(self.model, catch_t=0 * self.model.catch_t)
        return unfished_levels(self.biomass(x), self._spawners(idle, x))


def subject_from(
    read: Callable[[str], pd.DataFrame | None],
    biology: BiologySettings,
    settings: AssessmentSettings,
    failed_too: bool = False,
    calendar: Calendar | None = None,
) -> ProductionSubject | None:
    """From a study's tables, or None if its assessment gave no fit to examine."""
    fit = read("assessment/fit")
    if fit is None or not has_fit(fit, failed_too):
        return None
    return subject_of(data_from(read, calendar), biology, settings, fit)


def subject_of(
    data: Data, biology: BiologySettings, settings: AssessmentSettings, fit: pd.DataFrame | None
) -> ProductionSubject:
    """`fit` is the verdict on it. A fit that failed is examined as it was."""
    scale_known = fit is None or bool(fit["scale_known"].item()) or not has_fit(fit)
    return ProductionSubject(
        data.index,
        data.periods,
        biology,
        settings,
        data.priors,
        scale_known=scale_known,
        indices=data.series.indices,
    )
