"""Reads the fitted stock, effort and fishing power; writes advice/."""

import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables, stage_tables
from prawnstock.harvest import control, economics, hockey_stick, triggers
from prawnstock.harvest.choice import as_published

_OPTIMUM = ("value", "effort", "stocks", "points", "figures", "chances")


def build(job: Job) -> Tables:
    if job.setting("triggers"):
        return triggers.triggered_advice(job)
    if settings := job.setting("bio_economics"):
        optimum = {
            name: job.read(f"optimum/{name}")
            for name in _OPTIMUM
            if f"optimum/{name}" in job.tables
        }
        level = job.setting("size_structured.estimation").interval_level
        fit, trajectory = job.read("assessment/fit"), job.read("assessment/trajectory")
        return _with_tac(economics.advise_by_optimum(fit, trajectory, optimum, settings, level))
    if not as_published(job.setting):
        return control.advice_by_rule(job)
    fitted = {name: job.read(f"assessment/{name}") for name in ("fit", "state", "covariance")}
    return _with_tac(hockey_stick.production_advice(job, fitted))


def _with_tac(advice: Tables) -> Tables:
    """Where a strategy sets effort, the catch that goes with it is the one that is predicted."""
    summary = advice["summary"]
    tac = summary[summary["quantity"] == "predicted_catch"].assign(quantity="tac")
    return advice | stage_tables("advice", summary=pd.concat([summary, tac]))
