"""The size-structured model that a job describes, or None if there is no fit."""

from dataclasses import replace

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Notes
from prawnstock.stocks.fit_tables import has_fit
from prawnstock.stocks.size_structured.subject import SizeSubject


def size_subject(job: Job, failed_too: bool = False) -> SizeSubject | None:
    if not has_fit(job.read("assessment/fit"), failed_too):
        return None
    subject = SizeSubject.of(
        job.read_if_given,
        job.setting("species"),
        job.setting("size_structured"),
        Notes(),
        job.setting("calendar").fishing_year,
    )
    state = job.read_if_given("assessment/state")
    return subject if state is None else replace(subject, fitted=state["value"].to_numpy())
