"""Reads the index and the daily catch; writes low_data/."""

from prawnstock.assessment.subject import subject_from
from prawnstock.job import Job
from prawnstock.low_data import low_data_study
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    return low_data_study(
        subject_from(job.read_if_given, job.setting("biology"), job.setting("assessment")),
        job.read_if_given("split/catch"),
        *map(
            job.setting,
            ("advice.reference_years", "advice.open_periods", "sufficiency", "low_data"),
        ),
    )
