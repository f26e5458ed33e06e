"""Reads the fitted stocks and the accounts; writes thresholds/."""

from prawnstock.economics import compare_thresholds
from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.subjects import economy


def build(job: Job) -> Tables:
    return compare_thresholds(economy(job), job.setting("thresholds"))
