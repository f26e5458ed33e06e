"""Reads the fitted stocks; writes optimum/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.harvest.economics.draws import uncertainty_of
from prawnstock.harvest.economics.fitted import economy
from prawnstock.harvest.economics.results import optimise_effort
from prawnstock.stocks.size_structured import size_subject


def build(job: Job) -> Tables:
    subject = size_subject(job)
    if subject is None or (found := economy(job, subject)) is None:
        return optimise_effort(None)
    drawn = found.settings.draws.count
    return optimise_effort(
        found, uncertainty_of(found, subject, job.read_if_given) if drawn else None
    )
