"""The stock model that a job describes, for the stages that serve them all."""

from collections.abc import Callable

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables, tables_of
from prawnstock.stocks import biomass_dynamics, delay_difference, production, size_structured
from prawnstock.stocks.choice import advising
from prawnstock.stocks.interface import StockModel

# By the section that describes each. A face loads its module only when it is called on.
_MODELS: dict[str, Callable[[Job], StockModel]] = {
    "assessment": lambda job: production.production_model(job),
    "delay_difference": lambda job: delay_difference.delay_model(job),
    "size_structured": lambda job: size_structured.size_model(job),
    "biomass_dynamics": lambda job: biomass_dynamics.surplus_model(job),
}


def model_of(job: Job, section: str | None = None) -> StockModel:
    """By default, the one that advises."""
    return _MODELS[section or advising(job.setting) or ""](job)


def assessment_of(job: Job) -> Tables:
    """Those of the fit's tables that the job may read, without their folder."""
    names = (name for name in tables_of("assessment") if name in job.tables)
    return {name.partition("/")[2]: job.read(name) for name in names}
