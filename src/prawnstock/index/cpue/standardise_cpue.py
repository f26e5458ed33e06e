"""Reads catch, effort and fishing power; writes cpue/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.index.cpue.rates import index_from_logbook, index_from_totals
from prawnstock.inputs.redating import catch_totals


def build(job: Job) -> Tables:
    periods, power = job.read("sufficiency/periods"), job.read("power/series")
    if (days := job.read_if_given("split/catch")) is not None:
        return index_from_logbook(days, periods, power)
    catch = catch_totals(job.read_if_given, job.setting("calendar"))
    return index_from_totals(catch, periods, power, job.setting("calendar"), job.setting("cpue"))
