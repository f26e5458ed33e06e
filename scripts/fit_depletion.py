"""Reads the banana prawn logbook and prices; writes banana/."""

from prawnstock.banana import assess_seasons
from prawnstock.job import Job
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    return assess_seasons(
        job.read("ingest/banana_logbook"),
        job.read_if_given("ingest/banana_prices"),
        job.setting("calendar"),
        job.setting("banana"),
    )
