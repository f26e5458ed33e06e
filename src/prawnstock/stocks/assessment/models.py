"""The stock model that a job describes, for the stages that serve them all."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables, tables_of
from prawnstock.stocks.choice import advising
from prawnstock.stocks.interface import StockModel


def model_of(job: Job, section: str | None = None) -> StockModel:
    """By default, the one that advises. Each is imported only if it is wanted, which is quicker."""
    match section or advising(job.setting):
        case "assessment":
            from prawnstock.stocks.production import production_model

            return production_model(job)
        case "delay_difference":
            from prawnstock.stocks.delay_difference import delay_model

            return delay_model(job)
        case "size_structured":
            from prawnstock.stocks.size_structured import size_model

            return size_model(job)
    from prawnstock.stocks.biomass_dynamics import surplus_model

    return surplus_model(job)


def assessment_of(job: Job) -> Tables:
    """Those of the fit's tables that the job may read, without their folder."""
    names = (name for name in tables_of("assessment") if name in job.tables)
    return {name.partition("/")[2]: job.read(name) for name in names}
