"""Reads the logbook or the aggregated effort; writes sufficiency/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.index.sufficiency.rules import rules_on_logbook, rules_on_totals


def build(job: Job) -> Tables:
    settings = job.setting("calendar"), job.setting("sufficiency")
    if (logbook := job.read_if_given("ingest/logbook")) is not None:
        return rules_on_logbook(logbook, *settings)
    catch = job.read_first_given("ingest/catch", "ingest/annual_catch")
    return rules_on_totals(job.read("ingest/boat_days"), catch, *settings)
