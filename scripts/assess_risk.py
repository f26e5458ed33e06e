"""Reads the refitted states and what the advice reads; writes risk/."""

from prawnstock.advice import plan
from prawnstock.job import Job
from prawnstock.risk import assess_risk
from prawnstock.schemas import Notes, Tables


def build(job: Job) -> Tables:
    uncertainty = {n: job.read(f"uncertainty/{n}") for n in ("methods", "states", "covariance")}
    strategy = None
    if len(uncertainty["methods"]):
        strategy, _, _ = plan(
            {name: job.read(f"assessment/{name}") for name in ("fit", "state")},
            job.read("sufficiency/periods"),
            job.read("power/series"),
            job.setting("biology"),
            job.setting("sufficiency"),
            job.setting("advice"),
            job.read_if_given("history/findings"),
            Notes(),
        )
    return assess_risk(strategy, uncertainty, job.setting("assessment"), job.setting("uncertainty"))
