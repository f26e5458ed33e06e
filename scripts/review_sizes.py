"""Reads the size-structured fit and its data; writes sizes/."""

from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.sizes.review import review_sizes
from prawnstock.subjects import size_subject


def build(job: Job) -> Tables:
    return review_sizes(size_subject(job))
