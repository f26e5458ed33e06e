"""Reads the logbook or the aggregated effort; writes sufficiency/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.index.sufficiency.rules import rules_on_logbook, rules_on_totals
from prawnstock.inputs.redating import catch_totals, redated


def build(job: Job) -> Tables:
    calendar, settings = job.setting("calendar"), job.setting("sufficiency")
    if (logbook := job.read_if_given("ingest/logbook")) is not None:
        return rules_on_logbook(logbook, calendar, settings)
    catch = catch_totals(job.read_if_given, calendar)
    boat_days = redated(job.read("ingest/boat_days"), "boat_days", calendar)
    return rules_on_totals(boat_days, catch, calendar, settings)
