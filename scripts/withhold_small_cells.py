"""Reads catch, effort and the ledger; writes disclosure/."""

from prawnstock.disclosure import disclose_logbook, disclose_totals
from prawnstock.job import Job
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    index, ledger = job.read("cpue/index"), job.read("ledger/catch")
    settings = job.setting("confidentiality")
    if (days := job.read_if_given("split/catch")) is not None:
        return disclose_logbook(days, index, ledger, settings)
    catch = job.read_first_given("ingest/catch", "ingest/annual_catch")
    return disclose_totals(catch, index, job.read("sufficiency/periods"), ledger, settings)
