"""Reads length frequencies; writes growth/."""

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.growth.fitting import fit_growth


def build(job: Job) -> Tables:
    return fit_growth(
        job.read("ingest/length_frequencies"),
        job.setting("growth"),
        job.setting("calendar.assessment_year"),
        job.setting("biology.growth.from_lengths"),
        FishingYear(job.setting("calendar.first_month")),
    )
