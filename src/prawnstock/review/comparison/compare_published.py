"""Reads the results and the published figures; writes comparison/."""

import pandas as pd

from prawnstock.engine.job import Job
from prawnstock.engine.tables import TABLES, Tables
from prawnstock.harvest.yields import figures_by_curve, replay_curves
from prawnstock.review.comparison.verdicts import compare, qualified
from prawnstock.stocks.delay_difference import delay_subject


def by_curve(job: Job) -> tuple[pd.DataFrame | None, pd.DataFrame | None]:
    """A delay-difference fit's further figures, and its replay of the published curves."""
    points = job.read_if_given("yields/points")
    if points is None or (subject := delay_subject(job)) is None:
        return None, None
    x = job.read("assessment/state").sort_values("position")["value"].to_numpy()
    ours = figures_by_curve(points, job.read("yields/effort"), job.read("assessment/derived"))
    replay = replay_curves(subject, x, job.read("ingest/published"))
    return qualified(ours, "curve"), None if replay is None else qualified(replay, "curve")


def build(job: Job) -> Tables:
    further, beside = by_curve(job)
    if (replay := job.read_if_given("replay/figures")) is not None:
        replayed = job.read("assessment/fit")["status"].item() == "replayed"
        beside = replay[replay["basis"] == ("fit" if replayed else "replay")]
    summary, series = (
        job.read(name) if name in job.tables else TABLES[name].empty()
        for name in ("advice/summary", "advice/series")
    )
    return compare(
        job.read("ingest/published"),
        summary,
        series,
        job.read("assessment/derived"),
        job.read("assessment/parameters"),
        job.setting("comparison"),
        beside,
        further,
        job.read_if_given("ingest/true_figures"),
        job.read("assessment/fit")["year"].item(),
    )
