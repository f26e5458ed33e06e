"""Reads the logbook and its coverage; writes readiness/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.readiness.needs import needs_of


def build(job: Job) -> Tables:
    logbook = job.read_if_given("ingest/logbook")
    raised = job.read_if_given("ingest/coverage") is not None
    return {"notes": needs_of(logbook, raised, job.setting("calendar"), job.setting("readiness"))}
