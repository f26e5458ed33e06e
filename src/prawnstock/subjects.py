"""The fitted model that a job's tables and settings describe, or None if there is no fit."""

from collections.abc import Callable
from dataclasses import replace

from prawnstock.assessment.subject import ProductionSubject, subject_from
from prawnstock.delay.series import series_from
from prawnstock.delay.subject import DelaySubject
from prawnstock.economics import Economy, economy_of
from prawnstock.estimation import Subject
from prawnstock.estimation.tables import has_fit
from prawnstock.job import Job
from prawnstock.schemas import Notes
from prawnstock.sizes import SizeSubject


def production_subject(job: Job, failed_too: bool = False) -> ProductionSubject | None:
    return subject_from(
        job.read_if_given, job.setting("biology"), job.setting("assessment"), failed_too
    )


def delay_subject(job: Job, failed_too: bool = False) -> DelaySubject | None:
    if not has_fit(job.read("assessment/fit"), failed_too):
        return None
    return DelaySubject(
        series_from(job.read_if_given, job.setting("calendar")), job.setting("delay_difference")
    )


def size_subject(job: Job, failed_too: bool = False) -> SizeSubject | None:
    if not has_fit(job.read("assessment/fit"), failed_too):
        return None
    subject = SizeSubject.of(
        job.read_if_given, job.setting("species"), job.setting("size_structured"), Notes()
    )
    state = job.read_if_given("assessment/state")
    return subject if state is None else replace(subject, fitted=state["value"].to_numpy())


def economy(job: Job, subject: SizeSubject | None = None) -> Economy | None:
    if (subject := subject or size_subject(job)) is None:
        return None
    return economy_of(
        subject, job.read_if_given, job.setting("bio_economics"), job.setting("banana")
    )


# By the section that describes each model.
SUBJECTS: dict[str, Callable[[Job, bool], Subject | None]] = {
    "assessment": production_subject,
    "delay_difference": delay_subject,
    "size_structured": size_subject,
}
