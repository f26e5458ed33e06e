"""Reads the index and the data rules; writes assessment/."""

from prawnstock.delay import assess_delay_difference
from prawnstock.delay.series import series_from
from prawnstock.job import Job
from prawnstock.production.estimates import production_tables
from prawnstock.schemas import Tables
from prawnstock.sizes import assess_sizes


def build(job: Job) -> Tables:
    if settings := job.setting("delay_difference"):
        return assess_delay_difference(
            series_from(job.read_if_given, job.setting("calendar")), settings
        )
    if settings := job.setting("size_structured"):
        return assess_sizes(job.read_if_given, job.setting("species"), settings)
    given = job.setting("replay")
    return production_tables(job, given if given and given.leads else None)
