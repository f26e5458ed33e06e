"""Reads the size-structured fit and its data; writes sizes/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.stocks.size_structured.fitted import size_subject
from prawnstock.stocks.size_structured.review import review_sizes


def build(job: Job) -> Tables:
    return review_sizes(size_subject(job))
