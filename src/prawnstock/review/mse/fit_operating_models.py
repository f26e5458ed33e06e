"""Reads catch, effort, fishing power, the climate and deviations; writes operating_models/."""

from prawnstock.engine.fishing_year import FishingYear
from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.review.mse.months import shared_among_months
from prawnstock.review.mse.operating import fit_operating_models
from prawnstock.review.mse.study import climate_from


def build(job: Job) -> Tables:
    year, monthly = (
        FishingYear(job.setting("calendar.first_month")),
        job.read_if_given("cpue/monthly"),
    )
    settings = job.setting("mse.operating").by_place(year)
    if settings.month_weights:
        monthly = shared_among_months(job.read("cpue/index"), settings.month_weights)
    elif monthly is None:  # the periods are months
        monthly = job.read("cpue/index").rename(columns={"period": "month"})
    else:
        monthly = monthly.assign(month=year.place(monthly["month"]))
    tables = fit_operating_models(
        monthly[["year", "month", "catch_t", "boat_days", "nominal"]],
        job.read("power/series"),
        climate_from(job.read_if_given, settings, year),
        job.setting("biology"),
        job.setting("assessment"),
        job.setting("advice.reference_years"),
        job.setting("advice.mey_over_msy"),
        job.setting("advice.limit_over_msy"),
        seasons=year.places_of(job.setting("mse.seasons")),
        settings=settings,
        deviations=job.read_if_given("ingest/operating_deviations"),
        has_indices=bool(job.setting("inputs.abundance")),
    )
    return tables | {"cpue": tables["cpue"].assign(month=year.month_at(tables["cpue"]["month"]))}
