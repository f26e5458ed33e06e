"""Reads annual catch and CPUE; writes schaefer/."""

from prawnstock.engine.job import Job
from prawnstock.engine.tables import Tables
from prawnstock.errors import FitError
from prawnstock.stocks.biomass_dynamics.bound import surplus_model
from prawnstock.stocks.biomass_dynamics.fitting import assess_stocks, from_logbook
from prawnstock.stocks.biomass_dynamics.summaries import as_schaefer

OF_THE_FIT = ("fit", "state", "draws", "priors", "chains")


def build(job: Job) -> Tables:
    if not (settings := job.setting("biomass_dynamics")).species:
        model, fitted = surplus_model(job), "assessment/fit" in job.tables
        own = {n: job.read(f"assessment/{n}") for n in OF_THE_FIT} if fitted else model.assess()
        return as_schaefer(model, own, job.setting("species").target)
    tables = assess_stocks(from_logbook(job.read("tally/stocks"), settings), settings)
    for fit in tables["fit"].query("failure != ''").itertuples():
        raise FitError(
            f"The biomass dynamics model of {fit.species} did not converge. {fit.failure}"
        )
    return tables
