"""The bio-economic model that a job describes, or None if there is no fit."""

from prawnstock.engine.job import Job
from prawnstock.harvest.economics.fleet import Economy, economy_of
from prawnstock.stocks.size_structured import SizeSubject, size_subject


def economy(job: Job, subject: SizeSubject | None = None) -> Economy | None:
    if (subject := subject or size_subject(job)) is None:
        return None
    return economy_of(
        subject, job.read_if_given, job.setting("bio_economics"), job.setting("banana")
    )
