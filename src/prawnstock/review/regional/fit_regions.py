"""Reads catch and effort by region, lengths, tags and the environment; writes regional/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.regional.fitting import fit_regions


def build(job: Job) -> Tables:
    keys = ("calendar", "species", "regional", "confidentiality", "bio_economics")
    return fit_regions(job.read_if_given, *map(job.setting, keys))
