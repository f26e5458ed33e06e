"""The production model's advice."""

from collections.abc import Mapping

import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.harvest.hockey_stick.advice import advise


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
