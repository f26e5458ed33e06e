"""Reads the fit and what the advice reads; writes loop/."""

from dataclasses import replace

import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.schemas.names import BASE_CASE
from prawnstock.engine.tables import Tables, whole_stage
from prawnstock.harvest.control import findings_of, pattern_of, rule_and_stock
from prawnstock.review.loop.management import Manager, futures, performance
from prawnstock.stocks.assessment import model_of
from prawnstock.stocks.fit_tables import has_fit


def part(job: Job, number: int, parts: int) -> Tables:
    settings = job.setting("closed_loop")
    if not (
        has_fit(job.read("assessment/fit")) and (own := range(settings.replicates)[number::parts])
    ):
        return {}
    model, refitted = model_of(job), model_of(job.with_changes(settings.refit_with))
    base, stock = rule_and_stock(job, model)
    released, frames = job.read_if_given("history/findings"), []
    for name in (BASE_CASE, *settings.rules):
        advice = settings.advice_of(name, base.settings)
        rule = replace(base, settings=advice, function=base.function if advice.function else None)
        past = findings_of(rule, stock, rule.levels(stock), model.series, released)
        decision = rule.decide(stock, model.series, past)
        manager = Manager(refitted, rule, pattern_of(advice, model.series), tuple(past), decision)
        frames.append(futures(manager, stock, base, settings, own).assign(rule=name))
    return {"years": pd.concat(frames)}


def build(job: Job) -> Tables:
    if not (frames := [tables["years"] for tables in job.gather(part) if tables]):
        return whole_stage("loop")
    order = [BASE_CASE, *job.setting("closed_loop").rules]
    years = pd.concat(frames).sort_values(
        ["rule", "replicate", "year"],
        key=lambda own: own.map(order.index) if own.name == "rule" else own,
    )
    return whole_stage("loop", years=years, performance=performance(years))
