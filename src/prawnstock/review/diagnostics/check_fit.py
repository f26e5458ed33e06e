"""Reads the fit's data and the verdict on it; writes diagnostics/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.diagnostics.diagnosis import diagnose
from prawnstock.stocks.assessment import SUBJECTS


def build(job: Job) -> Tables:
    section = next(filter(job.setting, SUBJECTS))
    subject, limits = SUBJECTS[section](job, True), job.setting(section).estimation
    return diagnose(subject, job.setting("diagnostics"), limits.max_gradient)
