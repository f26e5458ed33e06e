"""Reads the logbook, landings and positions; writes reconcile/."""

from prawnstock.job import Job
from prawnstock.reconcile import reconcile
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    return reconcile(
        job.read("ingest/logbook"),
        job.read_if_given("ingest/landings"),
        job.read_if_given("ingest/positions"),
        job.setting("reconcile"),
    )
