"""Reads the fit's data and the verdict on it; writes diagnostics/."""

from prawnstock.diagnostics import diagnose
from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.subjects import delay_subject, production_subject


def build(job: Job) -> Tables:
    delay = job.setting("delay_difference")
    subject = (delay_subject if delay else production_subject)(job, failed_too=True)
    limits = (delay or job.setting("assessment")).estimation
    return diagnose(subject, job.setting("diagnostics"), limits.max_gradient)
