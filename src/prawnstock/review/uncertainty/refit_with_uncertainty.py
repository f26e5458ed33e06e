"""Reads the index, and the errors of the split and fishing power; writes uncertainty/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.uncertainty.refits import refit_with_uncertainty
from prawnstock.stocks.production import production_subject


def build(job: Job) -> Tables:
    return refit_with_uncertainty(
        production_subject(job),
        job.read_if_given("split/covariance"),
        job.read_if_given("power/covariance"),
        job.setting("uncertainty.mcmc"),
    )
