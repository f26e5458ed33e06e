"""Reads catch, effort, the ledger and what earlier releases showed; writes disclosure/."""

from prawnstock.engine.frozen import released_disclosures, releases_among
from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.inputs.redating import catch_totals
from prawnstock.report.disclosure.totals import disclose_logbook, disclose_totals


def build(job: Job) -> Tables:
    index, ledger = job.read("cpue/index"), job.read("ledger/catch")
    settings, earlier = job.setting("confidentiality"), []
    calendar = job.setting("calendar")
    if made := job.provenance:
        releases = releases_among(made.files, job.study)
        earlier = released_disclosures(releases, made.fishery, calendar.first_month)
    if (days := job.read_if_given("split/catch")) is not None:
        removed = job.read_if_given("ingest/removed")
        return disclose_logbook(
            days, index, ledger, settings, removed, earlier, calendar.fishing_year
        )
    catch = catch_totals(job.read_if_given, calendar)
    effort = job.read("sufficiency/periods")
    return disclose_totals(catch, index, effort, ledger, settings, earlier)
