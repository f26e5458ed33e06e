"""Reads the catch as each stage left it; writes ledger/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.index.ledger.balance import logbook_ledger, totals_ledger
from prawnstock.inputs.redating import catch_totals


def build(job: Job) -> Tables:
    ingested, index = job.read("ingest/ledger"), job.read("cpue/index")
    if (logbook := job.read_if_given("ingest/logbook")) is not None:
        landings = job.read_if_given("reconcile/landings")
        return logbook_ledger(ingested, logbook, job.read("split/catch"), index, landings)
    return totals_ledger(ingested, catch_totals(job.read_if_given, job.setting("calendar")), index)
