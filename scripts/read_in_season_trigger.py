"""Reads the logbook; writes in_season/."""

from prawnstock.banana.in_season import read_trigger
from prawnstock.job import Job
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    return read_trigger(
        job.read("ingest/logbook"), job.setting("calendar"), job.setting("in_season_trigger")
    )
