"""Reads length frequencies; writes growth/."""

from prawnstock.growth import fit_growth
from prawnstock.job import Job
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    return fit_growth(
        job.read("ingest/length_frequencies"),
        job.setting("growth"),
        job.setting("calendar.assessment_year"),
        job.setting("biology.growth.from_lengths"),
    )
