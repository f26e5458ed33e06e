"""Reads earlier releases; writes history/."""

from prawnstock.engine.frozen import released_findings, releases_among
from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables


def build(job: Job) -> Tables:
    provenance = job.stored_as()
    year = job.read("sufficiency/periods")["year"].max()
    return released_findings(releases_among(provenance.files, job.study), provenance.fishery, year)
