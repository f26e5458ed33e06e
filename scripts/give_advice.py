"""Reads the fitted state, effort and fishing power; writes advice/."""

from prawnstock.advice import advise
from prawnstock.job import Job
from prawnstock.schemas import Tables


def build(job: Job) -> Tables:
    return advise(
        assessment={
            name: job.read(f"assessment/{name}") for name in ("fit", "state", "covariance")
        },
        periods=job.read("sufficiency/periods"),
        power=job.read("power/series"),
        biology=job.setting("biology"),
        rules=job.setting("sufficiency"),
        settings=job.setting("advice"),
        estimation=job.setting("assessment.estimation"),
        released=job.read_if_given("history/findings"),
    )
