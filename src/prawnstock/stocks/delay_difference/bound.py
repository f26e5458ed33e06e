"""The delay-difference model of a study. It has the methods of `StockModel`."""

from dataclasses import dataclass, replace

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.delay_difference.fitting import assess_delay_difference
from prawnstock.stocks.delay_difference.settings import DelayDifferenceSettings
from prawnstock.stocks.delay_difference.subject import DelaySubject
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
        _ = self.subject({}).parameters

    def assess(self) -> Tables:
        return assess_delay_difference(self.series, self.settings)

    def subject(self, assessment: Tables) -> DelaySubject:
        return DelaySubject(self.series, self.settings)


def delay_model(job: Job) -> DelayDifference:
    series = series_from(job.read_if_given, job.setting("calendar"))
    return DelayDifference(series, job.setting("delay_difference"))
