"""Reads the environmental series, the SOI and rainfall; writes environment/."""

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.environment.card import grade_environment


def build(job: Job) -> Tables:
    environment, soi, rainfall = (
        job.read_if_given(f"ingest/{name}") for name in ("environment", "soi", "rainfall")
    )
    year = job.setting("calendar.assessment_year")
    if (periods := job.read_if_given("sufficiency/periods")) is not None:
        year = year or int(periods["year"].max())
    settings, fishing_year = (
        job.setting("environment"),
        FishingYear(job.setting("calendar.first_month")),
    )
    return grade_environment(environment, soi, rainfall, settings, year, fishing_year)
