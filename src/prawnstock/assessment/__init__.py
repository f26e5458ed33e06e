"""Fit the production model, or record why no fit can be used."""

import numpy as np
import pandas as pd

from prawnstock import estimation
from prawnstock.assessment import results, verdict
from prawnstock.assessment.model import ProductionModel
from prawnstock.assessment.problem import build_problem, fit_problem
from prawnstock.estimation import tables
from prawnstock.models.production import FLOOR_STARTS
from prawnstock.schemas import Notes, Tables
from prawnstock.settings import AssessmentSettings, BiologySettings

__all__ = ["ProductionModel", "assess", "build_problem"]


def assess(
    index: pd.DataFrame,
    periods: pd.DataFrame,
    biology: BiologySettings,
    settings: AssessmentSettings,
    priors: pd.DataFrame | None = None,
) -> Tables:
    """The `assessment/` tables, from `cpue/index` and `sufficiency/periods`.

    `fit.status` is `not_run` in a data-insufficient year. After a `failed` fit only the
    parameters and the objective are filled in, as evidence of what went wrong.
    """
    year = int(index["year"].max())
    notes = Notes()
    if not periods.loc[periods["year"] == year, "year_sufficient"].any():
        return tables.stage_of(
            year, "not_run", f"{year} has too few boat days for an assessment.", notes
        )
    problem = build_problem(index, biology, settings, priors, notes, periods)
    model, limits = problem.model, settings.estimation
    if not model.fitted.any():
        reason = "The data do not determine the scale of the stock: no CPUE passes the data rules."
        return tables.stage_of(year, "failed", reason, notes)

    if (index["cpue_used"] & (index["catch_t"] == 0) & (index["year"] == year)).any():
        reason = (
            f"A period of {year} was fished enough to count and caught nothing. The model cannot "
            "fit a zero, and without it the stock would look healthy. Check the records."
        )
        return tables.stage_of(year, "failed", reason, notes)

    fit = fit_problem(problem, limits)
    covariance = np.zeros((fit.x.size,) * 2) if fit.covariance is None else fit.covariance
    estimates = estimation.delta_method(tables.everything, model, fit.x, covariance)
    evidence = {
        "parameters": results.parameter_table(problem, fit, estimates, limits.interval_level),
        "objective": tables.objective_table(estimates),
    }
    on_floor = estimates["harvest_sought"].value > FLOOR_STARTS
    statistics = {
        "objective": fit.objective,
        "max_gradient": fit.max_gradient,
        "log_k_se": verdict.log_k_se(fit),
        "observations": model.fitted.sum(),
        "parameters": problem.parameters.free.sum(),
        "leans_on_floor": on_floor.any(),
    }
    sigma, scale = (
        float(estimates["observation_sigma"].value),
        verdict.scale_evidence(problem, fit, limits),
    )
    if fault := verdict.failure(fit, sigma, scale, limits):
        return tables.stage_of(year, "failed", fault, notes, statistics, **evidence)

    for caution in verdict.cautions(problem, fit, on_floor, scale):
        notes.caution(caution)
    if "hyperstability" in settings.estimate and estimates["hyperstability"].value == 1:
        notes.note("The best hyperstability is 1, the most allowed, which is to say none.")
    derived = results.derived_table(problem.years, estimates, limits)
    state, joint = results.state_tables(estimates, covariance, model)
    return tables.stage_of(
        year,
        "converged",
        tables.CONVERGED,
        notes,
        statistics,
        trajectory=tables.trajectory_of(derived),
        derived=derived,
        observations=results.observation_table(problem, estimates),
        state=state,
        covariance=joint,
        **evidence,
    )
