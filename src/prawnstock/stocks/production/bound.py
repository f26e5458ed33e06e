"""The production model of a study. It has the methods of `StockModel`."""

from dataclasses import dataclass

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.production.estimates import production_tables
from prawnstock.stocks.production.fitted import production_subject
from prawnstock.stocks.production.subject import ProductionSubject
from prawnstock.stocks.series import Series, series_from


@dataclass(frozen=True)
class Production:
    job: Job

    @property
    def series(self) -> Series:
        return series_from(self.job.read_if_given, self.job.setting("calendar"))

    @property
    def interval_level(self) -> float:
        return self.job.setting("assessment").estimation.interval_level

    @property
    def max_gradient(self) -> float:
        return self.job.setting("assessment").estimation.max_gradient

    def assess(self) -> Tables:
        given = self.job.setting("replay")
        return production_tables(self.job, given if given and given.leads else None)

    def subject(self, assessment: Tables) -> ProductionSubject | None:
        return production_subject(self.job, True)


def production_model(job: Job) -> Production:
    return Production(job)
