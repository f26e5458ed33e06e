"""The fitted model that a job's tables and settings describe, or None if there is no fit."""

from prawnstock.assessment.subject import ProductionSubject, subject_from
from prawnstock.delay.series import series_from
from prawnstock.delay.subject import DelaySubject
from prawnstock.estimation.tables import has_fit
from prawnstock.job import Job


def production_subject(job: Job, failed_too: bool = False) -> ProductionSubject | None:
    return subject_from(
        job.read_if_given, job.setting("biology"), job.setting("assessment"), failed_too
    )


def delay_subject(job: Job, failed_too: bool = False) -> DelaySubject | None:
    if not has_fit(job.read("assessment/fit"), failed_too):
        return None
    return DelaySubject(
        series_from(job.read_if_given, job.setting("calendar")), job.setting("delay_difference")
    )
