"""Reads the split catch and fishing power; writes tally/."""

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.tally.totals import tally_catch


def build(job: Job) -> Tables:
    return tally_catch(
        job.read("split/catch"),
        job.read("split/strategies"),
        job.read("power/series"),
        job.setting("species"),
        job.read("ingest/grid"),
        job.setting("biomass_dynamics"),
        FishingYear(job.setting("calendar.first_month")),
    )
