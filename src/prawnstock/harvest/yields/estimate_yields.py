"""Reads the delay-difference fit and its data; writes yields/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.harvest.yields.points import estimate_yields
from prawnstock.stocks.delay_difference import delay_subject


def build(job: Job) -> Tables:
    fit = {name: job.read(f"assessment/{name}") for name in ("state", "covariance")}
    return estimate_yields(delay_subject(job), fit)
