"""Reads annual catch and CPUE; writes schaefer/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.biomass_dynamics.fitting import assess_stocks, from_logbook, from_stock


def build(job: Job) -> Tables:
    settings = job.setting("biomass_dynamics")
    if (stock := job.read_if_given("ingest/stock")) is None:
        return assess_stocks(from_logbook(job.read("tally/stocks"), settings), settings)
    return assess_stocks(
        from_stock(stock, job.setting("calendar"), job.setting("species").target), settings
    )
