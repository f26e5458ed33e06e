"""Reads the banana prawn logbook and prices; writes banana/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.depletion.seasons import assess_seasons


def build(job: Job) -> Tables:
    return assess_seasons(
        job.read("ingest/banana_logbook"),
        job.read_if_given("ingest/banana_prices"),
        job.setting("calendar"),
        job.setting("banana"),
    )
