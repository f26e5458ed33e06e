"""Reads the fit's data and the verdict on it; writes diagnostics/."""

from prawnstock.diagnostics import diagnose
from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.subjects import SUBJECTS


def build(job: Job) -> Tables:
    section = next(filter(job.setting, SUBJECTS))
    subject, limits = SUBJECTS[section](job, True), job.setting(section).estimation
    return diagnose(subject, job.setting("diagnostics"), limits.max_gradient)
