"""The production model's estimates."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.production.fitting import assess
from prawnstock.stocks.production.replay import replay
from prawnstock.stocks.production.settings import ReplaySettings


def production_tables(job: Job, given: ReplaySettings | None) -> Tables:
    """Those of `assessment/`, by a replay of the given estimates or else by a fit."""
    data = job.read("cpue/index"), job.read("sufficiency/periods")
    biology, settings = job.setting("biology"), job.setting("assessment")
    priors = job.read_if_given("ingest/recruitment_priors")
    if given:
        return replay(*data, biology, settings, given, priors)
    needs_scale = job.setting("advice.target_from") != "reference_years"
    return assess(*data, biology, settings, priors, needs_scale)
