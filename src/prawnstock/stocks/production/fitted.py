"""The production model that a job describes, or None if there is no fit."""

from prawnstock.engine.job import Job
from prawnstock.stocks.production.subject import ProductionSubject, subject_from


def production_subject(job: Job, failed_too: bool = False) -> ProductionSubject | None:
    biology, settings, calendar = map(job.setting, ("biology", "assessment", "calendar"))
    return subject_from(job.read_if_given, biology, settings, failed_too, calendar)
