"""Run the production model on given estimates, with no fit."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import optimize

from prawnstock.engine.tables import Notes, Tables
from prawnstock.engine.wording import year_ranges
from prawnstock.errors import SettingsError
from prawnstock.numerics import estimation
from prawnstock.numerics.estimation import Fit
from prawnstock.stocks import fit_tables as tables
from prawnstock.stocks.production import doubts, results, verdict
from prawnstock.stocks.production.dynamics import FLOOR_STARTS, MOST_HARVESTED
from prawnstock.stocks.production.problem import Problem, build_problem, name_periods
from prawnstock.stocks.production.schemas import INDEX_Q, INDEX_SD
from prawnstock.stocks.production.settings import (
    AssessmentSettings,
    BiologySettings,
    MeanBiomass,
    ReplaySettings,
)
from prawnstock.stocks.series import Index

_REPLAYED = "The estimates are given, and nothing is fitted."


def replay(
    index: pd.DataFrame,
    periods: pd.DataFrame,
    biology: BiologySettings,
    assessment: AssessmentSettings,
    settings: ReplaySettings,
    priors: pd.DataFrame | None = None,
    indices: Sequence[Index] = (),
) -> Tables:
    """The `assessment/` tables, as `assess` gives them, with a covariance of zero.

    It has failed if the given stock cannot supply the catch.
    """
    year, notes = int(index["year"].max()), Notes()
    if reason := verdict.too_few_days(periods, year):
        return tables.stage_of(year, "not_run", reason, notes)
    problem = _given(index, periods, biology, assessment, settings, priors, indices)
    model, x, limits = problem.model, problem.parameters.starts[0], assessment.estimation
    certain = np.zeros((x.size, x.size))
    estimates = estimation.delta_method(tables.everything, model, x, certain)
    objective = tables.objective_table(estimates)
    fit = Fit(x, objective["value"].sum(), np.nan, [], None)
    parameters = results.parameter_table(problem, fit, estimates, limits.interval_level)
    parameters.loc[parameters["name"].str.startswith((INDEX_Q, INDEX_SD)), "treatment"] = (
        "closed_form"
    )
    evidence = {"parameters": parameters, "objective": objective}
    harvest = estimates["harvest_sought"].value
    on_floor = harvest > FLOOR_STARTS
    statistics = {
        "objective": fit.objective,
        "observations": model.observation_count,
        "parameters": 0,
        "leans_on_floor": on_floor.any(),
    }
    if (short := harvest > MOST_HARVESTED).any():
        first = np.cumsum(short).reshape(short.shape) * short == 1
        reason = (
            f"The replayed stock is too small to supply the catch of "
            f"{name_periods(problem.years, first)}. Check the size and the deviations under "
            "replay, and the biology."
        )
        return tables.stage_of(year, "failed", reason, notes, statistics, **evidence)
    if on_floor.any():
        notes.caution(verdict.floor_caution(problem.years, on_floor, "replay"))
    for caution in doubts.about_biology(biology):
        notes.caution(caution)
    usable = results.usable_tables(problem, estimates, certain, limits)
    usable["derived"] = usable["derived"].assign(lower=np.nan, upper=np.nan)
    return tables.stage_of(year, "replayed", _REPLAYED, notes, statistics, **evidence, **usable)


def _given(
    index: pd.DataFrame,
    periods: pd.DataFrame,
    biology: BiologySettings,
    assessment: AssessmentSettings,
    settings: ReplaySettings,
    priors: pd.DataFrame | None,
    indices: Sequence[Index],
) -> Problem:
    """The problem with every parameter held at its given value.

    Each index has the q and the error that best suit that stock, and does not move it.
    """
    blocks = [
        block.model_copy(update={"values": [settings.availability.get(v, v) for v in block.values]})  # type: ignore[arg-type]
        for block in assessment.availability
    ]
    fixed = {
        "availability": blocks,
        "catchability": settings.catchability or assessment.catchability,
        "estimate": [],
        "estimation": assessment.estimation.model_copy(update={"method": "penalised"}),
    }
    problem = build_problem(
        index,
        biology,
        assessment.model_copy(update=fixed),
        priors,
        periods=periods,
        indices=indices,
    )
    if not (problem.model.fitted.any() or fixed["catchability"] or indices):
        raise SettingsError("No CPUE passes the data rules, so replay.catchability is needed.")
    deviations = {} if priors is None else dict(priors.set_index("year")["deviation"])
    deviations |= settings.deviations
    if lacking := set(problem.years[1:]) - set(deviations):
        raise SettingsError(
            f"replay.deviations has no value for {year_ranges(lacking)}, and nor has "
            "inputs.recruitment_priors. Add them, or end the study earlier with "
            "calendar.assessment_year. To fit the newer data instead, remove the section replay."
        )
    x = problem.parameters.starts[0].copy()
    problem.model.deviations(x)[:] = [deviations[year] for year in problem.years[1:]]
    x[0] = np.log(settings.k_t) if settings.k_t else _log_k(problem, x, settings.mean_biomass)
    of_indices = np.char.startswith(problem.parameters.names, INDEX_Q)
    of_indices |= np.char.startswith(problem.parameters.names, INDEX_SD)
    if (free := of_indices & problem.parameters.free).any():
        x = estimation.fit(problem.model, replace(problem.parameters, starts=x[None], free=free)).x
    held = replace(problem.parameters, starts=x[None], free=np.zeros(x.size, bool))
    return replace(problem, parameters=held)


def _log_k(problem: Problem, x: np.ndarray, size: MeanBiomass | None) -> float:
    assert size
    if size.years.first < problem.years[0] or size.years.last > problem.years[-1]:
        raise SettingsError(
            f"replay.mean_biomass.years: {size.years} is not within the study's years, "
            f"{year_ranges(problem.years)}."
        )

    def surplus(log_k: float) -> float:
        derived = estimation.evaluate(problem.model, np.append(log_k, x[1:]))
        mean_t = derived["spawning_biomass_t"][size.years.holds(problem.years)].mean()
        return mean_t / size.spawning_biomass_t - 1

    # From a thousandth of that biomass to a million times it.
    low, high = np.log(size.spawning_biomass_t * np.array([1e-3, 1e6]))
    if not surplus(low) < 0 < surplus(high):
        raise SettingsError(
            f"replay.mean_biomass: no K gives {size.spawning_biomass_t:,g} t in {size.years}. "
            "Check the deviations."
        )
    return optimize.brentq(surplus, low, high, xtol=1e-13)
