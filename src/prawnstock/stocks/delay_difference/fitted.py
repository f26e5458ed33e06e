"""The delay-difference model that a job describes, or None if there is no fit."""

from prawnstock.engine.job import Job
from prawnstock.stocks.delay_difference.subject import DelaySubject
from prawnstock.stocks.fit_tables import has_fit
from prawnstock.stocks.series import series_from


def delay_subject(job: Job, failed_too: bool = False) -> DelaySubject | None:
    if not has_fit(job.read("assessment/fit"), failed_too):
        return None
    return DelaySubject(
        series_from(job.read_if_given, job.setting("calendar")), job.setting("delay_difference")
    )
