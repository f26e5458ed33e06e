"""Reads the results and the published figures; writes comparison/."""

from prawnstock.comparison import compare
from prawnstock.job import Job
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    beside = job.read_if_given("replay/figures")
    if beside is not None:
        replayed = job.read("assessment/fit")["status"].item() == "replayed"
        beside = beside[beside["basis"] == ("fit" if replayed else "replay")]
    return compare(
        job.read("ingest/published"),
        job.read("advice/summary"),
        job.read("advice/series"),
        job.read("assessment/derived"),
        job.read("assessment/parameters"),
        job.setting("comparison"),
        beside,
    )
