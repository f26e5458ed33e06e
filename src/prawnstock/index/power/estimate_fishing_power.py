"""Reads the split catch or the records, and the gear; or a given series. Writes power/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.index.power.estimate import (
    adopt_series,
    constant_series,
    no_series,
    power_of_fishing,
)
from prawnstock.index.power.fishing import from_tables


def build(job: Job) -> Tables:
    calendar, settings = job.setting("calendar"), job.setting("power")
    if not settings.applied and (periods := job.read_if_given("sufficiency/periods")) is not None:
        return constant_series(periods, calendar)
    if (given := job.read_if_given("ingest/fishing_power")) is not None:
        return adopt_series(given, job.read("sufficiency/periods"), calendar, settings)
    if not settings.terms:
        of_logbook = job.read_if_given("split/catch") is not None
        return no_series(job.read("sufficiency/periods"), calendar, of_logbook)
    return power_of_fishing(from_tables(job.read_if_given, calendar), settings)
