"""Reads catch and effort by region, lengths, tags and the environment; writes regional/."""

from prawnstock.job import Job
from prawnstock.regional import fit_regions
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    keys = ("calendar", "species", "regional", "confidentiality", "bio_economics")
    return fit_regions(job.read_if_given, *map(job.setting, keys))
