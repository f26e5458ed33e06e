"""Reads the index; writes self_test/."""

import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables, whole_stage
from prawnstock.review.self_test.replication import replicates, summarise
from prawnstock.stocks.production import production_subject


def part(job: Job, number: int, parts: int) -> Tables:
    subject = production_subject(job)
    settings = job.setting("self_test")
    if subject is None or not (own := range(settings.replicates)[number::parts]):
        return {}
    advice, rules = job.setting("advice"), job.setting("sufficiency")
    return {"replicates": replicates(subject, advice, settings, own, rules)}


def build(job: Job) -> Tables:
    frames = [tables["replicates"] for tables in job.gather(part) if tables]
    return summarise(pd.concat(frames)) if frames else whole_stage("self_test")
