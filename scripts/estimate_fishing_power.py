"""Reads the split catch and the gear, or a given series; writes power/."""

from prawnstock.job import Job
from prawnstock.power import adopt_series, estimate_fishing_power
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    periods, settings = job.read("sufficiency/periods"), job.setting("power")
    if (given := job.read_if_given("ingest/fishing_power")) is not None:
        return adopt_series(given, periods, job.setting("calendar"), settings)
    vessels, grid = job.read_if_given("ingest/vessels"), job.read_if_given("ingest/grid")
    return estimate_fishing_power(job.read("split/catch"), vessels, grid, periods, settings)
