"""Fit the production model, or record why no fit can be used."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from prawnstock.engine.tables import Notes, Tables
from prawnstock.numerics import estimation
from prawnstock.stocks import fit_tables as tables
from prawnstock.stocks.production import doubts, results, verdict
from prawnstock.stocks.production.dynamics import FLOOR_STARTS
from prawnstock.stocks.production.problem import build_problem, fit_problem
from prawnstock.stocks.production.schemas import INDEX_Q
from prawnstock.stocks.production.settings import AssessmentSettings, BiologySettings
from prawnstock.stocks.series import Index


def assess(
    index: pd.DataFrame,
    periods: pd.DataFrame,
    biology: BiologySettings,
    settings: AssessmentSettings,
    priors: pd.DataFrame | None = None,
    needs_scale: bool = True,
    indices: Sequence[Index] = (),
) -> Tables:
    """The `assessment/` tables, from `cpue/index`, `sufficiency/periods` and any other indices.

    `fit.status` is `not_run` in a data-insufficient year. After a `failed` fit only the
    parameters and the objective are filled in, as evidence of what went wrong. A fit that leaves
    the stock's scale open has failed if the advice `needs_scale`, and otherwise gives no tonnes.
    """
    year = int(index["year"].max())
    notes = Notes()
    if reason := verdict.too_few_days(periods, year):
        return tables.stage_of(year, "not_run", reason, notes)
    problem = build_problem(index, biology, settings, priors, notes, periods, indices)
    model, limits = problem.model, settings.estimation
    if not model.observation_count:
        reason = "The data do not determine the scale of the stock: no CPUE passes the data rules."
        return tables.stage_of(year, "failed", reason, notes)

    if (index["cpue_used"] & (index["catch_t"] == 0) & (index["year"] == year)).any():
        reason = (
            f"A period of {year} was fished enough to count and caught nothing. The model cannot "
            "fit a zero, and without it the stock would look healthy. Check the records."
        )
        return tables.stage_of(year, "failed", reason, notes)

    free = fit_problem(problem, limits)
    found = verdict.judge(problem, free, limits)
    fault = found.scale_fault if needs_scale else found.failure
    fit = free if fault else found.fit
    covariance = np.zeros((fit.x.size,) * 2) if fit.covariance is None else fit.covariance
    estimates = estimation.delta_method(tables.everything, model, fit.x, covariance)
    parameters = results.parameter_table(problem, fit, estimates, limits.interval_level)
    objective = tables.objective_table(estimates)
    on_floor = estimates["harvest_sought"].value > FLOOR_STARTS
    statistics = {
        "objective": fit.objective,
        "max_gradient": fit.max_gradient,
        "log_k_se": verdict.log_k_se(free),
        "observations": model.observation_count,
        "parameters": problem.parameters.free.sum(),
        "leans_on_floor": on_floor.any(),
        "scale_known": not found.scale_fault,
    }
    if fault:
        return tables.stage_of(
            year, "failed", fault, notes, statistics, parameters=parameters, objective=objective
        )

    evidence = found.evidence
    if found.scale_fault:
        notes.caution(verdict.withheld_tonnes(found.scale_fault))
        scaled = parameters["name"].isin(["k_t", "catchability"])
        scaled |= parameters["name"].str.startswith(INDEX_Q)
        parameters.loc[scaled, ["estimate", "se", "lower", "upper"]] = np.nan
        evidence = np.inf  # there is no tonnage left to warn of
    for caution in (
        *verdict.cautions(problem, fit, on_floor, evidence),
        *doubts.about_biology(biology),
        *doubts.about_estimator(settings),
    ):
        notes.caution(caution)
    if model.indices_alone:
        if index["boat_days"].any():
            notes.caution("No CPUE passes the data rules, so the fit rests on the indices alone.")
    elif "hyperstability" in settings.estimate and estimates["hyperstability"].value == 1:
        notes.note("The best hyperstability is 1, the most allowed, which is to say none.")
    return tables.stage_of(
        year,
        "converged",
        tables.CONVERGED,
        notes,
        statistics,
        parameters=parameters,
        objective=objective,
        **results.usable_tables(problem, estimates, covariance, limits, not found.scale_fault),
    )
