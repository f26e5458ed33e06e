"""Reads the fitted stock, effort and fishing power; writes advice/."""

import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables, stage_tables
from prawnstock.harvest.choice import as_published
from prawnstock.harvest.control import advice_by_rule
from prawnstock.harvest.economics import advise_by_optimum
from prawnstock.harvest.hockey_stick import production_advice
from prawnstock.harvest.triggers import triggered_advice

_OPTIMUM = ("value", "effort", "stocks", "points", "figures", "chances")


def build(job: Job) -> Tables:
    if job.setting("triggers"):
        return triggered_advice(job)
    if settings := job.setting("bio_economics"):
        optimum = {
            name: job.read(f"optimum/{name}")
            for name in _OPTIMUM
            if f"optimum/{name}" in job.tables
        }
        level = job.setting("size_structured.estimation").interval_level
        fit, trajectory = job.read("assessment/fit"), job.read("assessment/trajectory")
        return _with_tac(advise_by_optimum(fit, trajectory, optimum, settings, level))
    if not as_published(job.setting):
        return advice_by_rule(job)
    fitted = {name: job.read(f"assessment/{name}") for name in ("fit", "state", "covariance")}
    return _with_tac(production_advice(job, fitted))


def _with_tac(advice: Tables) -> Tables:
    """Where a strategy sets effort, the catch that goes with it is the one that is predicted."""
    summary = advice["summary"]
    tac = summary[summary["quantity"] == "predicted_catch"].assign(quantity="tac")
    return advice | stage_tables("advice", summary=pd.concat([summary, tac]))
