"""Operating models: the assessment's with twelve periods (Blamey et al. 2020, Appendix 1)."""

from dataclasses import replace
from typing import Any

import jax
import numpy as np
import pandas as pd

from prawnstock.assessment import results
from prawnstock.assessment.problem import Problem, build_problem, fit_problem
from prawnstock.assessment.verdict import log_k_se
from prawnstock.errors import InputError, SettingsError
from prawnstock.estimation import Fit, delta_method
from prawnstock.estimation.tables import everything
from prawnstock.harvest.projection import Outlook, target_fished_proportion
from prawnstock.models.equilibrium import WEEKS_PER_YEAR
from prawnstock.models.production import FLOOR_STARTS, State
from prawnstock.progress import counted_off
from prawnstock.schemas import TABLES, Notes, Tables, whole_stage
from prawnstock.settings import AssessmentSettings, BiologySettings, Years
from prawnstock.settings.mse import OperatingModel, OperatingSettings
from prawnstock.wording import listed, year_ranges

MONTHS = np.arange(1, 13)
_DAYS_PER_MONTH = 365 / 12
_MOST_IDLE = 0.01
_PATTERN_YEARS = 5
# Long enough for a projection to forget where it started.
_YEARS_TO_SETTLE = 40
_ENVIRONMENT_RANGE = 5.0


def fit_operating_models(
    monthly: pd.DataFrame,
    power: pd.DataFrame,
    climate: pd.DataFrame | None,
    biology: BiologySettings,
    assessment: AssessmentSettings,
    reference: Years,
    mey_over_msy: float,
    limit_over_msy: float,
    seasons: list[tuple[int, int]],
    settings: OperatingSettings,
) -> Tables:
    """The `operating_models/` tables, from `cpue/monthly`, `power/series` and the wet seasons."""
    notes, index = Notes(), monthly_index(monthly, power, settings.min_boat_days)
    years = power["year"].to_numpy()
    if settings.reference_from:
        reference = Years(first=min(settings.reference_from, years[-1]), last=years[-1])
    is_reference = reference.holds(years)
    pattern_years, shares = _effort_pattern(index, seasons, settings.pattern_years)
    notes.note(
        f"BMEY is each model's mean spawning biomass of {reference}, and future effort is shared "
        f"among months as in {year_ranges(pattern_years)}."
    )
    if climate is not None and len(
        unknown := years[1:][climate.reindex(years[1:])[["soi", "rainfall_mm"]].isna().any(axis=1)]
    ):
        notes.note(
            f"The SOI or the rainfall of {year_ranges(unknown)} is not recorded, and so has no "
            f"effect."
        )
    plain: dict = {
        "catchability": None,
        "observation_sigma": None,
        "hyperstability": 1,
        "estimate": [],
    }
    dropped = [name for name, usual in plain.items() if getattr(assessment, name) != usual]
    dropped += ["recruitment priors"] * bool(assessment.recruitment.prior_years)
    if dropped := dropped + ["recruitment_shape"] * (biology.recruitment_shape != 1):
        notes.note(f"The operating models do not follow the assessment in its {listed(dropped)}.")

    rows, frames = (
        [],
        {
            name: [TABLES[f"operating_models/{name}"].empty()]
            for name in ("parameters", "biomass", "state")
        },
    )
    for name, spec in counted_off(settings.models.items(), "operating models"):
        own_biology, own_assessment = _by_month(biology, assessment, spec, settings)
        sigma_r = own_assessment.recruitment.sigma
        row = {
            "model": name,
            "climate": spec.climate,
            "steepness": own_biology.steepness,
            "recruitment_sigma": sigma_r,
        }
        rows.append(row)
        if climate is None and spec.climate != "none":
            row["failure"] = "It needs inputs.soi and inputs.rainfall."
            continue
        problem = _with_climate(build_problem(index, own_biology, own_assessment), spec, climate)
        fit = _fit(problem, own_assessment)
        row["failure"] = _failure(fit, own_assessment)
        if row["failure"] or fit.covariance is None:
            continue
        estimates = delta_method(everything, problem.model, fit.x, fit.covariance)
        value: dict[str, Any] = {
            quantity: estimate.value for quantity, estimate in estimates.items()
        }
        b_mey = value["spawning_biomass_t"][is_reference].mean()
        outlook = Outlook(
            problem.model.unit_stock.scaled(value["k_t"]).stock,
            State(value["survivors"], value["spawned_t"]),
            value["availability"][years == pattern_years[-1]][0],
            shares,
        )
        if shares @ (np.asarray(outlook.availability) == 0) > _MOST_IDLE:
            raise SettingsError(
                f"The effort of {year_ranges(pattern_years)} falls partly in months when the "
                f"stock of {pattern_years[-1]} is not available. Set mse.operating.pattern_years."
            )
        f_target, found = _target(outlook, b_mey, _YEARS_TO_SETTLE)
        if not found:
            f_target = value["fished_proportion"][is_reference].mean()
            notes.note(
                f"No steady effort holds {name} at its BMEY, so its target is the mean of "
                f"{reference}."
            )
        count = problem.parameters.free.sum()
        row |= {
            "objective": fit.objective,
            "parameters": count,
            "aic": 2 * (fit.objective + count),
            "observations": problem.model.fitted.sum(),
            "highest_harvest": value["harvest_sought"].max(),
            "b_mey": b_mey,
            "b_msy": b_mey / mey_over_msy,
            "b_lim": b_mey / mey_over_msy * limit_over_msy,
            "f_target": float(f_target),
        }
        parameters = results.parameter_table(problem, fit, estimates, 0.9).query(
            "treatment != 'fixed'"
        )
        frames["parameters"].append(parameters[["name", "estimate", "se"]].assign(model=name))
        frames["biomass"].append(
            pd.DataFrame(
                {"model": name, "year": years, "spawning_biomass_t": value["spawning_biomass_t"]}
            )
        )
        state = {
            **{key: part for key, part in outlook.stock._asdict().items() if part is not None},
            **outlook.state._asdict(),
            "availability": outlook.availability,
            "effort_shares": shares,
            "catchability": value["catchability"],
            "observation_sigma": value["observation_sigma"],
            "environment": fit.x[-1],
            "fishing_power": power["fishing_power"].iloc[-1],
            "last_catch_t": problem.model.catch_t[-1].sum(),
        }
        cells = [
            (name, key, i, v) for key, part in state.items() for i, v in enumerate(np.ravel(part))
        ]
        frames["state"].append(
            pd.DataFrame(cells, columns=["model", "quantity", "position", "value"])
        )
    fits = pd.DataFrame(rows, columns=list(TABLES["operating_models/fits"].columns))
    for model in fits[fits["failure"] != ""].itertuples():
        notes.note(f"The operating model {model.model} is left out. {model.failure}")
    if len(low := fits["model"][fits["highest_harvest"] > FLOOR_STARTS]):
        notes.note(
            f"The stock of {listed(low)} is probably too small: the fit leans on the model's floor."
        )
    return whole_stage(
        "operating_models",
        fits=fits,
        **{n: pd.concat(f) for n, f in frames.items()},
        notes=notes.table(),
    )


_target = jax.jit(target_fished_proportion, static_argnums=2)


def monthly_index(monthly: pd.DataFrame, power: pd.DataFrame, min_boat_days: float) -> pd.DataFrame:
    """A `cpue/index` with a period for each month."""
    every = power[["year", "fishing_power"]].merge(pd.DataFrame({"month": MONTHS}), "cross")
    index = every.merge(monthly, "left").fillna({"catch_t": 0.0, "boat_days": 0.0})
    return index.assign(
        period=index["month"],
        standardised=index["nominal"] / index["fishing_power"],
        cpue_used=index["boat_days"] >= min_boat_days,
    )


def _by_month(
    biology: BiologySettings,
    assessment: AssessmentSettings,
    spec: OperatingModel,
    settings: OperatingSettings,
) -> tuple[BiologySettings, AssessmentSettings]:
    """Each period's spawning is shared among its months, so that tonnages compare."""
    length = 12 // len(biology.spawning)
    mortality = settings.natural_mortality_per_month or 4 * biology.natural_mortality_per_week
    ages = (
        np.add.outer(biology.growth.age_days, _DAYS_PER_MONTH * np.arange(length)).ravel().tolist()
    )
    monthly_biology = {
        "natural_mortality_per_week": mortality * 12 / WEEKS_PER_YEAR,
        "steepness": spec.steepness or biology.steepness,
        "spawning": np.repeat(np.divide(biology.spawning, length), length).tolist(),
        "recruitment_lag_periods": biology.recruitment_lag_periods * length,
        "recruitment_shape": 1.0,
        "growth": biology.growth.model_copy(update={"age_days": ages}),
    }
    monthly_assessment = AssessmentSettings.model_validate(
        {
            "recruitment": {
                "sigma": spec.recruitment_sigma or assessment.recruitment.sigma,
                "periods": MONTHS.tolist(),
            },
            "availability": [
                {
                    "from_year": block.from_year,
                    "values": [v for v in block.values for _ in range(length)],
                }
                for block in assessment.availability
            ],
            "min_observation_sigma": settings.min_sigma,
            "estimation": assessment.estimation.model_dump() | {"method": "penalised"},
        }
    )
    return biology.model_copy(update=monthly_biology), monthly_assessment


def climate_terms(kind: str, climate: pd.DataFrame) -> np.ndarray:
    """By year, what the climate's parameter multiplies in log recruitment and in log q."""
    phase = climate["phase"].fillna(0).to_numpy()
    shortfall = (climate["rainfall_mm"] / climate["median_mm"] - 1).fillna(0).to_numpy()
    recruitment = {
        "soi_on_recruitment": phase,
        "soi_and_rain_on_recruitment": np.where((phase < 0) & (shortfall < 0), shortfall - 1, 0.0),
    }
    return np.array(
        [recruitment.get(kind, 0 * phase), (kind == "soi_on_catchability") * (phase < 0)], float
    )


def _with_climate(problem: Problem, spec: OperatingModel, climate: pd.DataFrame | None) -> Problem:
    """Every model gets the parameter, held at 0 if need be, so that all share one compilation."""
    terms = np.zeros((2, problem.years.size))
    if climate is not None:
        terms = climate_terms(spec.climate, climate.reindex(problem.years))
    problem = replace(problem, model=replace(problem.model, climate=terms))
    upper = 0.0 if spec.climate == "soi_on_catchability" else _ENVIRONMENT_RANGE
    return problem.with_extra(
        "environment", 0.0, -_ENVIRONMENT_RANGE, upper, free=bool(terms[:, 1:].any())
    )


def _fit(problem: Problem, assessment: AssessmentSettings) -> Fit:
    """El Niño may only lower catchability. If the data would raise it, it has no effect."""
    fit = fit_problem(problem, assessment.estimation)
    if "environment" in fit.on_bound and abs(fit.x[-1]) < 1e-5:
        held = replace(problem, parameters=problem.parameters.holding(-1, 0.0))
        return fit_problem(held, assessment.estimation, fit.x)
    return fit


def _failure(fit: Fit, assessment: AssessmentSettings) -> str:
    limits = assessment.estimation
    if log_k_se(fit) > limits.max_log_k_se:
        return "The data do not determine the scale of its stock."
    return fit.fault(limits.max_gradient)


def _effort_pattern(
    index: pd.DataFrame, seasons: list[tuple[int, int]], span: Years | None
) -> tuple[list[int], Any]:
    effort = index.pivot(index="year", columns="month", values="boat_days")
    by_season = pd.concat(
        [effort.loc[:, first:last].sum(axis=1) for first, last in seasons], axis=1
    )
    effort = effort * [any(first <= month <= last for first, last in seasons) for month in MONTHS]
    if span:
        effort = effort.loc[span.first : span.last]
        if not effort.to_numpy().any():
            raise SettingsError(
                f"mse.operating.pattern_years: no effort is recorded in the seasons of {span}."
            )
    elif (effort := effort[(by_season > 0).all(axis=1)].tail(_PATTERN_YEARS)).empty:
        raise InputError(
            "No year has effort in every one of mse.seasons. Correct them, or set "
            "mse.operating.pattern_years."
        )
    return effort.index.tolist(), effort.sum().to_numpy() / effort.to_numpy().sum()
