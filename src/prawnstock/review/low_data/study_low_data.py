"""Reads the index, the daily catch and the disclosed totals; writes low_data/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.report.disclosure import disclose_weeks
from prawnstock.review.low_data.fishing import describe_fishing
from prawnstock.review.low_data.refits import low_data_study
from prawnstock.stocks.production import production_subject


def build(job: Job) -> Tables:
    days = job.read_if_given("split/catch")
    reference, open_periods, rules, settings = map(
        job.setting, ("advice.reference_years", "advice.open_periods", "sufficiency", "low_data")
    )
    tables = low_data_study(production_subject(job), days, reference, open_periods, rules, settings)
    if (annual := job.read_if_given("disclosure/annual")) is None:
        return tables
    catch_is_shared_out = job.read_if_given("ingest/annual_catch") is not None
    revised = job.read_if_given("disclosure/revised")
    secret, fishing_year = job.setting("confidentiality"), job.setting("calendar").fishing_year
    return tables | describe_fishing(
        annual,
        None if catch_is_shared_out else job.read("disclosure/periods"),
        None if days is None else disclose_weeks(days, secret, revised, fishing_year),
        settings.comparable_from or reference.first,
        open_periods,
        rules.min_days_period,
        settings,
    )
