"""Reads the results and the published figures; writes comparison/."""

from prawnstock.comparison import compare
from prawnstock.job import Job
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    return compare(
        job.read("ingest/published"),
        job.read("advice/summary"),
        job.read("advice/series"),
        job.read("assessment/derived"),
        job.read("assessment/parameters"),
        job.setting("comparison"),
    )
