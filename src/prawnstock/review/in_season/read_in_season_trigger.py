"""Reads the logbook; writes in_season/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.in_season.readings import read_trigger


def build(job: Job) -> Tables:
    return read_trigger(
        job.read("ingest/logbook"), job.setting("calendar"), job.setting("in_season_trigger")
    )
