"""Reads the index and the data rules; writes assessment/."""

from prawnstock.assessment import assess
from prawnstock.delay import assess_delay_difference
from prawnstock.delay.series import series_from
from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.sizes import assess_sizes


def build(job: Job) -> Tables:
    if settings := job.setting("delay_difference"):
        return assess_delay_difference(
            series_from(job.read_if_given, job.setting("calendar")), settings
        )
    if settings := job.setting("size_structured"):
        return assess_sizes(job.read_if_given, job.setting("species"), settings)
    return assess(
        job.read("cpue/index"),
        job.read("sufficiency/periods"),
        job.setting("biology"),
        job.setting("assessment"),
        job.read_if_given("ingest/recruitment_priors"),
    )
