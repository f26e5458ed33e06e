"""The production model's estimates."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.production.bound import production_model
from prawnstock.stocks.production.settings import ReplaySettings


def production_tables(job: Job, given: ReplaySettings | None) -> Tables:
    """Those of `assessment/`, by a replay of the given estimates or else by a fit."""
    model = production_model(job)
    return model.replayed(given) if given else model.fitted()
