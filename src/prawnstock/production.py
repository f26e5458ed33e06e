"""The production model's assessment and advice, from a job's tables and settings."""

from collections.abc import Mapping

import pandas as pd

from prawnstock.advice import advise
from prawnstock.assessment import assess
from prawnstock.assessment.replay import replay
from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.settings import ReplaySettings


def production_tables(job: Job, given: ReplaySettings | None) -> Tables:
    """Those of `assessment/`, by a replay of the given estimates or else by a fit."""
    data = job.read("cpue/index"), job.read("sufficiency/periods")
    biology, settings = job.setting("biology"), job.setting("assessment")
    priors = job.read_if_given("ingest/recruitment_priors")
    if given:
        return replay(*data, biology, settings, given, priors)
    needs_scale = job.setting("advice.target_from") != "reference_years"
    return assess(*data, biology, settings, priors, needs_scale)


def production_advice(job: Job, assessment: Mapping[str, pd.DataFrame]) -> Tables:
    """Those of `advice/`, from an assessment's `fit`, `state` and `covariance`."""
    return advise(
        assessment=assessment,
        periods=job.read("sufficiency/periods"),
        power=job.read("power/series"),
        biology=job.setting("biology"),
        rules=job.setting("sufficiency"),
        settings=job.setting("advice"),
        estimation=job.setting("assessment.estimation"),
        released=job.read_if_given("history/findings"),
    )
