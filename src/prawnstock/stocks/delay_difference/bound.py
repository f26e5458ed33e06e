"""The delay-difference model of a study. It has the methods of `StockModel`."""

from dataclasses import dataclass, replace

import numpy as np

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.delay_difference.equilibria import pattern_years
from prawnstock.stocks.delay_difference.fitting import assess_delay_difference
from prawnstock.stocks.delay_difference.settings import DelayDifferenceSettings
from prawnstock.stocks.delay_difference.stock import fitted_stock, simulated_stock
from prawnstock.stocks.delay_difference.subject import DelaySubject
from prawnstock.stocks.interface import Stock
from prawnstock.stocks.series import Series, series_from


@dataclass(frozen=True)
class DelayDifference:
    series: Series
    settings: DelayDifferenceSettings

    @property
    def interval_level(self) -> float:
        return self.settings.estimation.interval_level

    @property
    def max_gradient(self) -> float:
        return self.settings.estimation.max_gradient

    def with_series(self, series: Series) -> "DelayDifference":
        return replace(self, series=series)

    def design(self) -> None:
        subject = self.subject({})
        _ = subject.parameters, pattern_years(subject)

    def assess(self) -> Tables:
        return assess_delay_difference(self.series, self.settings)

    def subject(self, assessment: Tables) -> DelaySubject:
        return DelaySubject(self.series, self.settings)

    def stock(self, assessment: Tables, pattern: np.ndarray | None = None) -> Stock:
        return fitted_stock(self.subject(assessment), assessment, pattern)

    def simulate(self, assessment: Tables, rng: np.random.Generator) -> tuple[Series, Stock]:
        return simulated_stock(self.subject(assessment), assessment, rng)


def delay_model(job: Job) -> DelayDifference:
    series = series_from(job.read_if_given, job.setting("calendar"))
    return DelayDifference(series, job.setting("delay_difference"))
