"""The model that a job describes, for the checks that serve them all."""

from collections.abc import Callable

from prawnstock.engine.job import Job
from prawnstock.numerics.estimation import Subject
from prawnstock.stocks.delay_difference import delay_subject
from prawnstock.stocks.production import production_subject
from prawnstock.stocks.size_structured import size_subject

# By the section that describes each model.
SUBJECTS: dict[str, Callable[[Job, bool], Subject | None]] = {
    "assessment": production_subject,
    "delay_difference": delay_subject,
    "size_structured": size_subject,
}
