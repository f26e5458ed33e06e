"""The size-structured model of a study. It has the methods of `StockModel`."""

from dataclasses import dataclass

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.series import Series, series_from
from prawnstock.stocks.size_structured.fitted import size_subject
from prawnstock.stocks.size_structured.fitting import assess_sizes
from prawnstock.stocks.size_structured.subject import SizeSubject


@dataclass(frozen=True)
class SizeStructured:
    job: Job

    @property
    def series(self) -> Series:
        return series_from(self.job.read_if_given, self.job.setting("calendar"))

    @property
    def interval_level(self) -> float:
        return self.job.setting("size_structured").estimation.interval_level

    @property
    def max_gradient(self) -> float:
        return self.job.setting("size_structured").estimation.max_gradient

    def assess(self) -> Tables:
        job = self.job
        return assess_sizes(
            job.read_if_given, job.setting("species"), job.setting("size_structured")
        )

    def subject(self, assessment: Tables) -> SizeSubject | None:
        return size_subject(self.job, True)


def size_model(job: Job) -> SizeStructured:
    return SizeStructured(job)
