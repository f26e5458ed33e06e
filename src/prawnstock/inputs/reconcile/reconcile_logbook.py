"""Reads the logbook, landings and positions; writes reconcile/."""

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.inputs.reconcile.checks import reconcile


def build(job: Job) -> Tables:
    return reconcile(
        job.read("ingest/logbook"),
        job.read_if_given("ingest/landings"),
        job.read_if_given("ingest/positions"),
        job.setting("reconcile"),
        FishingYear(job.setting("calendar.first_month")),
    )
