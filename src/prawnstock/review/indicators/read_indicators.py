"""Reads the logbook, climate and size grades; writes indicators/."""

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.indicators.signs import indicators


def build(job: Job) -> Tables:
    logbook, soi, rainfall, grades = (
        job.read_if_given(f"ingest/{name}")
        for name in ("logbook", "soi", "rainfall", "size_grades")
    )
    return indicators(
        logbook,
        soi,
        rainfall,
        grades,
        job.setting("indicators"),
        job.setting("confidentiality"),
        FishingYear(job.setting("calendar.first_month")),
    )
