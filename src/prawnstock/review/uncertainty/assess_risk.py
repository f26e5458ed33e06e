"""Reads the refitted states and what the advice reads; writes risk/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Notes, Tables
from prawnstock.harvest.hockey_stick import plan
from prawnstock.review.uncertainty.risk import assess_risk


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
