"""Reads the operating models, climate and prices; writes mse/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.mse.study import evaluation_from


def part(job: Job, number: int, parts: int) -> Tables:
    return evaluation_from(job.read_if_given, job.setting, job.study).part(number, parts)


def build(job: Job) -> Tables:
    return evaluation_from(job.read_if_given, job.setting, job.study).merge(job.gather(part))
