"""Reads the fitted state, effort and fishing power; writes advice/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.harvest.economics import advise_by_optimum
from prawnstock.harvest.hockey_stick import production_advice
from prawnstock.harvest.triggers import advise_by_triggers, other_catches
from prawnstock.inputs.reconcile import monitored_days
from prawnstock.stocks.series import coverage_of, series_from

_OPTIMUM = ("value", "effort", "stocks", "points", "figures", "chances")


def by_triggers(job: Job) -> Tables:
    settings, series = (
        job.setting("triggers"),
        series_from(job.read_if_given, job.setting("calendar")),
    )
    coverage = coverage_of(job.read_if_given("ingest/coverage"), series.years)
    logbook = job.read("ingest/logbook") if settings.other_catch_t else None
    model, monitored = job.setting("delay_difference"), None
    if settings.days_from_positions:
        records = job.read("ingest/logbook"), job.read("ingest/positions")
        monitored = monitored_days(*records, series.years, coverage)
    return advise_by_triggers(
        {name: job.read(f"assessment/{name}") for name in ("fit", "trajectory")},
        job.read("yields/points"),
        series,
        other_catches(logbook, settings.other_catch_t, series.years, coverage),
        job.read("power/series")["fishing_power"].iloc[-1],
        settings,
        model.yields,
        model.estimation,
        monitored,
    )


def build(job: Job) -> Tables:
    if job.setting("triggers"):
        return by_triggers(job)
    if settings := job.setting("bio_economics"):
        optimum = {
            name: job.read(f"optimum/{name}")
            for name in _OPTIMUM
            if f"optimum/{name}" in job.tables
        }
        level = job.setting("size_structured.estimation").interval_level
        return advise_by_optimum(
            job.read("assessment/fit"), job.read("assessment/trajectory"), optimum, settings, level
        )
    names = ("fit", "state", "covariance")
    return production_advice(job, {name: job.read(f"assessment/{name}") for name in names})
