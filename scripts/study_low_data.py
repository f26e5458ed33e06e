"""Reads the index and the daily catch; writes low_data/."""

from prawnstock.job import Job
from prawnstock.low_data import low_data_study
from prawnstock.schemas import Tables
from prawnstock.subjects import production_subject


def build(job: Job) -> Tables:
    return low_data_study(
        production_subject(job),
        job.read_if_given("split/catch"),
        *map(
            job.setting,
            ("advice.reference_years", "advice.open_periods", "sufficiency", "low_data"),
        ),
    )
