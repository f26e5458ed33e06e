"""Reads the fitted stocks; writes optimum/."""

from prawnstock.economics import optimise_effort, uncertainty_of
from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.subjects import economy, size_subject


def build(job: Job) -> Tables:
    subject = size_subject(job)
    if subject is None or (found := economy(job, subject)) is None:
        return optimise_effort(None)
    drawn = found.settings.draws.count
    return optimise_effort(
        found, uncertainty_of(found, subject, job.read_if_given) if drawn else None
    )
