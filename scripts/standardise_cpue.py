"""Reads catch, effort and fishing power; writes cpue/."""

from prawnstock.cpue import index_from_logbook, index_from_totals
from prawnstock.job import Job
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    periods, power = job.read("sufficiency/periods"), job.read("power/series")
    if (days := job.read_if_given("split/catch")) is not None:
        return index_from_logbook(days, periods, power)
    catch = job.read_first_given("ingest/catch", "ingest/annual_catch")
    return index_from_totals(catch, periods, power, job.setting("calendar"), job.setting("cpue"))
