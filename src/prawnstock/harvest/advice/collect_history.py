"""Reads earlier releases; writes history/."""

from prawnstock.engine.frozen import released_findings, releases_among
from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.series import series_from


def build(job: Job) -> Tables:
    provenance = job.stored_as()
    if (periods := job.read_if_given("sufficiency/periods")) is not None:
        year = periods["year"].max()
    else:
        year = series_from(job.read_if_given, job.setting("calendar")).years[-1]
    return released_findings(releases_among(provenance.files, job.study), provenance.fishery, year)
