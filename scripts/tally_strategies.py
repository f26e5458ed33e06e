"""Reads the split catch and fishing power; writes tally/."""

from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.tally import tally_catch


def build(job: Job) -> Tables:
    return tally_catch(
        job.read("split/catch"),
        job.read("split/strategies"),
        job.read("power/series"),
        job.setting("species"),
        job.read("ingest/grid"),
        job.setting("biomass_dynamics"),
    )
