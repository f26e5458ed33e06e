"""Reads the fit and its data; writes self_test/."""

import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables, whole_stage
from prawnstock.harvest.choice import as_published
from prawnstock.harvest.control import advising_model, rule_of
from prawnstock.review.self_test.any_model import trials
from prawnstock.review.self_test.replication import replicates, summarise
from prawnstock.stocks.assessment import assessment_of
from prawnstock.stocks.fit_tables import has_fit
from prawnstock.stocks.production import production_subject


def part(job: Job, number: int, parts: int) -> Tables:
    settings, advice = job.setting("self_test"), job.setting("advice")
    if not (
        has_fit(job.read("assessment/fit")) and (own := range(settings.replicates)[number::parts])
    ):
        return {}
    if as_published(job.setting):
        subject = production_subject(job)
        assert subject
        return {
            "replicates": replicates(subject, advice, settings, own, job.setting("sufficiency"))
        }
    model, assessment = advising_model(job), assessment_of(job)
    return {"replicates": trials(model, assessment, rule_of(job), settings.seed, own, bool(advice))}


def build(job: Job) -> Tables:
    frames = [tables["replicates"] for tables in job.gather(part) if tables]
    return summarise(pd.concat(frames)) if frames else whole_stage("self_test")
