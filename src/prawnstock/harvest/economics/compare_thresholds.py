"""Reads the fitted stocks and the accounts; writes thresholds/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.harvest.economics.fitted import economy
from prawnstock.harvest.economics.thresholds import compare_thresholds


def build(job: Job) -> Tables:
    return compare_thresholds(economy(job), job.setting("thresholds"))
