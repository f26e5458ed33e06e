"""Reads every table of the base case; writes sensitivities/."""

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.job import Job
from prawnstock.engine.stages import CALCULATION_KEYS
from prawnstock.engine.tables import Tables
from prawnstock.review.sensitivities.cases import run_sensitivities


def build(job: Job) -> Tables:
    values = {key: job.settings(key) for key in (*CALCULATION_KEYS, "sensitivities")}
    fishery = Fishery.model_validate({"title": "", **values})
    tables = {name: job.read(name) for name in job.tables}
    digests = job.provenance.inputs if job.provenance else None
    return run_sensitivities(fishery, tables, job.scratch, job.remarks.append, digests)
