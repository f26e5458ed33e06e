"""Reads the index; writes self_test/."""

from prawnstock.assessment.subject import subject_from
from prawnstock.job import Job
from prawnstock.schemas import Tables
from prawnstock.self_test import self_test


def build(job: Job) -> Tables:
    subject = subject_from(job.read_if_given, job.setting("biology"), job.setting("assessment"))
    return self_test(subject, job.setting("advice"), job.setting("self_test"))
