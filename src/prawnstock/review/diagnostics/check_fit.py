"""Reads the fit's data and the verdict on it; writes diagnostics/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.diagnostics.diagnosis import diagnose
from prawnstock.stocks.assessment import assessment_of, model_of
from prawnstock.stocks.fit_tables import has_fit


def build(job: Job) -> Tables:
    model, assessment = model_of(job), assessment_of(job)
    subject = model.subject(assessment) if has_fit(assessment["fit"], failed_too=True) else None
    return diagnose(subject, job.setting("diagnostics"), model.max_gradient)
