"""Reads the operating models and all that the advice came from; writes closed_loop/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.mse import closed_loop
from prawnstock.review.mse.assessor import procedure_of
from prawnstock.review.mse.study import evaluation_from
from prawnstock.stocks.production import production_subject

NEEDED = (
    "assessment/fit",
    "assessment/state",
    "advice/summary",
    "advice/history",
    "power/series",
    "history/findings",
)


def part(job: Job, number: int, parts: int) -> Tables:
    evaluation, procedure = evaluation_from(job.read_if_given, job.setting, job.study), None
    subject = production_subject(job)
    # The simulated years can join the real ones only if the models end where those do.
    if subject and evaluation.last_year == subject.years[-1]:
        tables = {name: job.read_if_given(name) for name in NEEDED}
        procedure = procedure_of(
            subject,
            tables,
            job.setting("sufficiency"),
            job.setting("advice"),
            evaluation.settings.years,
        )
    years = closed_loop.run_part(evaluation, procedure, number, parts)
    return {} if years is None else {"years": years}


def build(job: Job) -> Tables:
    evaluation = evaluation_from(job.read_if_given, job.setting, job.study)
    return closed_loop.merge(evaluation, (tables.get("years") for tables in job.gather(part)))
