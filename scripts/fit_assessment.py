"""Reads the index and the data rules; writes assessment/."""

from prawnstock.assessment import assess
from prawnstock.job import Job
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    return assess(
        job.read("cpue/index"),
        job.read("sufficiency/periods"),
        job.setting("biology"),
        job.setting("assessment"),
        job.read_if_given("ingest/recruitment_priors"),
    )
