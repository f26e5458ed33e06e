"""Reads the fitted stocks; writes optimum/."""

from prawnstock.economics import optimise_effort
from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.subjects import economy


def build(job: Job) -> Tables:
    return optimise_effort(economy(job))
