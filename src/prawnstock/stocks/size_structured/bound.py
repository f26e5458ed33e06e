"""The size-structured model of a study. It has the methods of `StockModel`."""

from dataclasses import dataclass, replace

import numpy as np

from prawnstock.engine.job import Job
from prawnstock.engine.settings.common import Species
from prawnstock.engine.tables import Notes, Tables
from prawnstock.errors import FitError, SettingsError
from prawnstock.stocks.fit_tables import covariance_matrix, has_fit
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.series import Series, series_from
from prawnstock.stocks.size_structured.fitting import assess_sizes
from prawnstock.stocks.size_structured.future import NO_SIMULATION
from prawnstock.stocks.size_structured.settings import SizeStructuredSettings
from prawnstock.stocks.size_structured.stock import weaker_stock
from prawnstock.stocks.size_structured.subject import SizeSubject

_FITTED_TO = (
    "tally/weeks",
    "sufficiency/periods",
    "surveys/indices",
    "ingest/surveys",
    "ingest/lengths",
    "ingest/tags",
)


@dataclass(frozen=True)
class SizeStructured:
    series: Series
    tables: Tables
    """Those of its data that the study has. It is fitted to these, and not to the series."""
    species: Species
    settings: SizeStructuredSettings

    @property
    def interval_level(self) -> float:
        return self.settings.estimation.interval_level

    @property
    def max_gradient(self) -> float:
        return self.settings.estimation.max_gradient

    def with_series(self, series: Series) -> "SizeStructured":
        if series is not self.series:
            raise SettingsError(NO_SIMULATION)
        return self

    def design(self) -> None:
        if self.series.sufficient:
            self.subject({})

    def assess(self) -> Tables:
        return assess_sizes(self.tables.get, self.species, self.settings)

    def subject(self, assessment: Tables) -> SizeSubject:
        subject = SizeSubject.of(self.tables.get, self.species, self.settings, Notes())
        if (state := assessment.get("state")) is None or state.empty:
            return subject
        return replace(subject, fitted=state["value"].to_numpy())

    def stock(self, assessment: Tables, pattern: np.ndarray | None = None) -> Stock:
        """Of the species with the lower median B/BMSY."""
        if not has_fit(fit := assessment["fit"]):
            raise FitError(f"The size-structured model has no usable fit. {fit['reason'].item()}")
        covariance = covariance_matrix(assessment["covariance"])
        return weaker_stock(self.subject(assessment), covariance, pattern)

    def simulate(self, assessment: Tables, rng: np.random.Generator) -> tuple[Series, Stock]:
        raise SettingsError(NO_SIMULATION)


def size_model(job: Job) -> SizeStructured:
    series = series_from(job.read_if_given, job.setting("calendar"))
    tables = {name: own for name in _FITTED_TO if (own := job.read_if_given(name)) is not None}
    return SizeStructured(series, tables, job.setting("species"), job.setting("size_structured"))
