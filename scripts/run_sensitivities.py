"""Reads every table of the base case; writes sensitivities/."""

from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.sensitivities import run_sensitivities
from prawnstock.settings import Fishery
from prawnstock.tracking.basis import CALCULATION_KEYS


def build(job: Job) -> Tables:
    values = {key: job.settings(key) for key in (*CALCULATION_KEYS, "sensitivities")}
    fishery = Fishery.model_validate({"title": "", **values})
    tables = {name: job.read(name) for name in job.tables}
    digests = job.provenance.inputs if job.provenance else None
    return run_sensitivities(fishery, tables, job.scratch, job.remarks.append, digests)
