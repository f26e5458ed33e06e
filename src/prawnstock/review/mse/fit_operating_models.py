"""Reads catch, effort, fishing power, the climate and deviations; writes operating_models/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.mse.months import shared_among_months
from prawnstock.review.mse.operating import fit_operating_models
from prawnstock.review.mse.study import climate_from


def build(job: Job) -> Tables:
    settings, monthly = job.setting("mse.operating"), job.read_if_given("cpue/monthly")
    if settings.month_weights:
        monthly = shared_among_months(job.read("cpue/index"), settings.month_weights)
    elif monthly is None:  # the periods are months
        monthly = job.read("cpue/index").rename(columns={"period": "month"})
    keys = (
        "biology",
        "assessment",
        "advice.reference_years",
        "advice.mey_over_msy",
        "advice.limit_over_msy",
        "mse.seasons",
    )
    return fit_operating_models(
        monthly[["year", "month", "catch_t", "boat_days", "nominal"]],
        job.read("power/series"),
        climate_from(job.read_if_given, settings),
        *(job.setting(key) for key in (*keys, "mse.operating")),
        deviations=job.read_if_given("ingest/operating_deviations"),
        has_indices=bool(job.setting("inputs.abundance")),
    )
