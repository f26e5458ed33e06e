"""The production model of a study. It has the methods of `StockModel`."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.errors import FitError
from prawnstock.numerics.estimation import evaluate
from prawnstock.stocks.fit_tables import covariance_matrix, has_fit
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.production.data import Data, data_from
from prawnstock.stocks.production.fitting import assess
from prawnstock.stocks.production.replay import replay
from prawnstock.stocks.production.reporting import Reporting
from prawnstock.stocks.production.results import parameter_vector, state_names
from prawnstock.stocks.production.schemas import INDEX_SD
from prawnstock.stocks.production.settings import (
    AssessmentSettings,
    BiologySettings,
    ReplaySettings,
)
from prawnstock.stocks.production.simulation import Truth
from prawnstock.stocks.production.stock import drawn_states, stock_of
from prawnstock.stocks.production.subject import ProductionSubject, subject_of
from prawnstock.stocks.series import Series


def _unset(key: str) -> None:
    return None


@dataclass(frozen=True)
class Production:
    data: Data
    biology: BiologySettings
    settings: AssessmentSettings
    setting: Callable[[str], Any] = field(default=_unset, compare=False, repr=False)
    """Gives `replay` and `advice.target_from`, which only a stage that assesses may ask for."""

    @property
    def series(self) -> Series:
        return self.data.series

    @property
    def interval_level(self) -> float:
        return self.settings.estimation.interval_level

    @property
    def max_gradient(self) -> float:
        return self.settings.estimation.max_gradient

    def with_series(self, series: Series) -> "Production":
        """Other data are fitted, never replayed, and fail if they leave the scale open."""
        return Production(Data.of(series, self.data.priors), self.biology, self.settings)

    def design(self) -> None:
        if self.series.sufficient:
            _ = self.subject({}).problem

    def assess(self) -> Tables:
        given = self.setting("replay")
        return self.replayed(given) if given and given.leads else self.fitted()

    def fitted(self) -> Tables:
        (series, index, periods, priors), settings = self.data, self.settings
        needs_scale = self.setting("advice.target_from") != "reference_years"
        return assess(index, periods, self.biology, settings, priors, needs_scale, series.indices)

    def replayed(self, given: ReplaySettings) -> Tables:
        series, index, periods, priors = self.data
        return replay(index, periods, self.biology, self.settings, given, priors, series.indices)

    def subject(self, assessment: Tables) -> ProductionSubject:
        return subject_of(self.data, self.biology, self.settings, assessment.get("fit"))

    def stock(self, assessment: Tables, pattern: np.ndarray | None = None) -> Stock:
        estimates = _estimates(assessment)
        states = drawn_states(assessment["state"], covariance_matrix(assessment["covariance"]))
        return self._stock(states, estimates, pattern)

    def simulate(self, assessment: Tables, rng: np.random.Generator) -> tuple[Series, Stock]:
        """The fleet keeps to its effort. In place of a replay, the truth is the fit."""
        estimates = _estimates(assessment)
        if assessment["fit"]["status"].item() == "replayed":
            estimates = _estimates(replace(self, setting=_unset).fitted())
        problem = self.subject(assessment).problem
        truth = Truth(problem.model, parameter_vector(problem, estimates))
        x, data = truth.draw(rng.standard_normal(truth.errors))
        derived = evaluate(replace(truth.model, **data), x) | {"catchability": truth.q}
        states = {name: derived[name].reshape(1, -1) for name in state_names(truth.model)}
        series = truth.as_series(self.series, data)
        return series, self._stock(states, estimates)

    def _stock(
        self,
        states: dict[str, np.ndarray],
        estimates: pd.Series,
        pattern: np.ndarray | None = None,
    ) -> Stock:
        reporting = Reporting(
            self.series,
            estimates.get("observation_sigma", np.nan),
            self.settings.fit_to == "annual_catch",
            np.array([estimates.get(INDEX_SD + own.name, np.nan) for own in self.series.indices]),
        )
        steepness_estimated = "steepness" in self.settings.estimate
        return stock_of(states, self.biology, steepness_estimated, reporting, pattern)


def _estimates(assessment: Tables) -> pd.Series:
    """By name, of a fit that has tonnes."""
    fit = assessment["fit"]
    if not has_fit(fit):
        raise FitError(f"The production model has no usable fit. {fit['reason'].item()}")
    if not fit["scale_known"].item():
        raise FitError(
            "The data do not determine the scale of the stock, so the production model has no "
            "tonnes and no MSY."
        )
    return assessment["parameters"].set_index("name")["estimate"].astype(float)


def production_model(job: Job) -> Production:
    data = data_from(job.read_if_given, job.setting("calendar"))
    return Production(data, job.setting("biology"), job.setting("assessment"), job.setting)
