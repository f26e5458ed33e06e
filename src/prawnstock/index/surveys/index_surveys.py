"""Reads the survey's trawls and strata, and any CPUE; writes surveys/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.index.surveys.fishery import Rates, aggregated_rates, logbook_rates
from prawnstock.index.surveys.indices import index_surveys


def build(job: Job) -> Tables:
    return index_surveys(
        job.read("ingest/survey_trawls"),
        job.read("ingest/survey_strata"),
        job.setting("survey_indices"),
        _rates(job),
        job.setting("calendar.assessment_year"),
    )


def _rates(job: Job) -> Rates:
    if (annual := job.read_if_given("cpue/annual")) is None:
        return {}
    periods = job.read("sufficiency/periods")
    species, secret = job.setting("species"), job.setting("confidentiality")
    if (catch := job.read_if_given("split/catch")) is None:
        return aggregated_rates(annual, periods, species, secret)
    strategies, power = job.read_if_given("split/strategies"), job.read("power/series")
    names = job.setting("survey_indices").species
    return logbook_rates(catch, strategies, power, periods, names, species, secret)
