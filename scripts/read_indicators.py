"""Reads the logbook, climate and size grades; writes indicators/."""

from prawnstock.indicators import indicators
from prawnstock.job import Job
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    logbook, soi, rainfall, grades = (
        job.read_if_given(f"ingest/{name}")
        for name in ("logbook", "soi", "rainfall", "size_grades")
    )
    return indicators(
        logbook, soi, rainfall, grades, job.setting("indicators"), job.setting("confidentiality")
    )
