"""Reads the index and the data rules; writes assessment/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.delay_difference import assess_delay_difference, series_from
from prawnstock.stocks.production import production_tables
from prawnstock.stocks.size_structured import assess_sizes


def build(job: Job) -> Tables:
    if settings := job.setting("delay_difference"):
        return assess_delay_difference(
            series_from(job.read_if_given, job.setting("calendar")), settings
        )
    if settings := job.setting("size_structured"):
        return assess_sizes(job.read_if_given, job.setting("species"), settings)
    given = job.setting("replay")
    return production_tables(job, given if given and given.leads else None)
