"""Reads the index, and the errors of the split and fishing power; writes uncertainty/."""

from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.subjects import production_subject
from prawnstock.uncertainty import refit_with_uncertainty


def build(job: Job) -> Tables:
    return refit_with_uncertainty(
        production_subject(job),
        job.read_if_given("split/covariance"),
        job.read_if_given("power/covariance"),
        job.setting("uncertainty.mcmc"),
    )
