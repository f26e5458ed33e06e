"""Reads the delay-difference fit and its data; writes yields/."""

from prawnstock.delay.yields import estimate_yields
from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.subjects import delay_subject


def build(job: Job) -> Tables:
    fit = {name: job.read(f"assessment/{name}") for name in ("state", "covariance")}
    return estimate_yields(delay_subject(job), fit)
