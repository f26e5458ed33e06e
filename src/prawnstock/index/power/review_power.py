"""Reads the series and what it was made from; writes power_review/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.index.power.fishing import from_tables
from prawnstock.index.power.review import review_power


def build(job: Job) -> Tables:
    power, settings = job.setting("power"), job.setting("power_review")
    modelled = power.terms or settings.series
    fishing = from_tables(job.read_if_given, job.setting("calendar")) if modelled else None
    return review_power(
        job.read("power/series"), fishing, power, settings, job.setting("confidentiality")
    )
