"""Reads the catch, the effort and the indices; writes assessment/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.assessment.conflicts import with_conflicts
from prawnstock.stocks.assessment.models import model_of


def build(job: Job) -> Tables:
    return with_conflicts(model_of(job).assess())
