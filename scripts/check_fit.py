"""Reads the index and the verdict on the fit; writes diagnostics/."""

from prawnstock.assessment.subject import subject_from
from prawnstock.diagnostics import diagnose
from prawnstock.job import Job
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    settings = job.setting("assessment")
    subject = subject_from(job.read_if_given, job.setting("biology"), settings, failed_too=True)
    return diagnose(subject, job.setting("diagnostics"), settings.estimation.max_gradient)
