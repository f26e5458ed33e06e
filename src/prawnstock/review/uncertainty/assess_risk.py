"""Reads the refitted states and what the advice reads; writes risk/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.harvest.choice import as_published
from prawnstock.harvest.control import advising_model, rule_and_stock
from prawnstock.harvest.hockey_stick import plan
from prawnstock.review.uncertainty.options import weigh_options
from prawnstock.review.uncertainty.risk import assess_risk


def build(job: Job) -> Tables:
    if as_published(job.setting):
        return _by_each_method(job)
    if (summary := job.read("advice/summary")).empty:
        return whole_stage("risk")
    model = advising_model(job)
    rule, stock = rule_and_stock(job, model)
    return weigh_options(rule, stock, model.series, summary, job.setting("uncertainty"))


def _by_each_method(job: Job) -> Tables:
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
