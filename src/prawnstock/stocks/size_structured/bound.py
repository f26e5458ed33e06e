"""The size-structured model of a study. It has the methods of `StockModel`."""

from dataclasses import dataclass, replace

import numpy as np

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.job import Job
from prawnstock.engine.settings.common import Species
from prawnstock.engine.tables import Notes, Tables
from prawnstock.errors import FitError, SettingsError
from prawnstock.stocks.fit_tables import covariance_matrix, has_fit
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.series import Series, series_from
from prawnstock.stocks.size_structured.fitting import assess_sizes, assess_subject
from prawnstock.stocks.size_structured.settings import SizeStructuredSettings
from prawnstock.stocks.size_structured.simulation import SizedSeries, simulated
from prawnstock.stocks.size_structured.stock import limiting, species_stock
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
    """Those of its data that the study has. It is fitted to these, unless they were simulated."""
    species: Species
    settings: SizeStructuredSettings
    fishing_year: FishingYear = CALENDAR_YEAR

    @property
    def interval_level(self) -> float:
        return self.settings.estimation.interval_level

    @property
    def max_gradient(self) -> float:
        return self.settings.estimation.max_gradient

    def with_series(self, series: Series) -> "SizeStructured":
        if series is not self.series and not isinstance(series, SizedSeries):
            raise SettingsError(
                "The size-structured model is fitted to length samples and tags too, which a "
                "series of catch, effort and indices does not have."
            )
        return replace(self, series=series)

    def design(self) -> None:
        if self.series.sufficient:
            self.subject({})

    def assess(self) -> Tables:
        if isinstance(self.series, SizedSeries):
            return assess_subject(self.subject({}), int(self.series.years[-1]), Notes())
        return assess_sizes(self.tables.get, self.species, self.settings, self.fishing_year)

    def subject(self, assessment: Tables) -> SizeSubject:
        subject = SizeSubject.of(
            self.tables.get, self.species, self.settings, Notes(), self.fishing_year
        )
        if isinstance(self.series, SizedSeries):
            subject = replace(subject, models=self.series.models)
        if (state := assessment.get("state")) is None or state.empty:
            return subject
        return replace(subject, fitted=state["value"].to_numpy())

    def stock(self, assessment: Tables, pattern: np.ndarray | None = None) -> Stock:
        """Of the species that limits the effort."""
        if not has_fit(fit := assessment["fit"]):
            raise FitError(f"The size-structured model has no usable fit. {fit['reason'].item()}")
        subject, covariance = self.subject(assessment), covariance_matrix(assessment["covariance"])
        return limiting([species_stock(subject, n, covariance, pattern) for n in subject.models])

    def simulate(self, assessment: Tables, rng: np.random.Generator) -> tuple[Series, Stock]:
        return simulated(self.subject(assessment), self.series, rng)


def size_model(job: Job) -> SizeStructured:
    series = series_from(job.read_if_given, job.setting("calendar"))
    tables = {name: own for name in _FITTED_TO if (own := job.read_if_given(name)) is not None}
    return SizeStructured(
        series,
        tables,
        job.setting("species"),
        job.setting("size_structured"),
        job.setting("calendar").fishing_year,
    )
