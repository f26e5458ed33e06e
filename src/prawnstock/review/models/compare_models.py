"""Reads every table of the model that advises; writes models/."""

from prawnstock.engine.job import Job
from prawnstock.engine.stages import CALCULATION_KEYS
from prawnstock.engine.tables import Tables
from prawnstock.review.models.others import side_by_side


def build(job: Job) -> Tables:
    settings = {key: job.settings(key) for key in (*CALCULATION_KEYS, "diagnostics")}
    tables = {name: job.read(name) for name in job.tables}
    return side_by_side(settings, tables, job.study, job.scratch, job.remarks.append)
