"""The study's data, biology and model with twelve periods (Blamey et al. 2020, Appendix 1)."""

from dataclasses import dataclass, fields, replace
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from jax import Array

from prawnstock.errors import SettingsError
from prawnstock.numerics.units import WEEKS_PER_YEAR
from prawnstock.review.mse.climate import climate_terms
from prawnstock.review.mse.settings import OperatingModel, OperatingSettings
from prawnstock.stocks.production import Forcing, Problem, ProductionModel, build_problem
from prawnstock.stocks.production.settings import AssessmentSettings, BiologySettings

MONTHS = np.arange(1, 13)
_DAYS_PER_MONTH = 365 / 12
_ENVIRONMENT_RANGE = 5.0


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class MonthlyModel(ProductionModel):
    """The production model, with a recruitment year that may start in any month."""

    is_early: Any = False
    """By month, whether its recruits have the deviation of the year before."""

    def forcing(self, x: Array) -> Forcing:
        forcing = super().forcing(x)
        own = jnp.asarray(forcing.recruitment_multiplier)
        before = jnp.concatenate([jnp.ones_like(own[:1]), own[:-1]])
        return forcing._replace(recruitment_multiplier=jnp.where(self.is_early, before, own))


def shared_among_months(index: pd.DataFrame, weights: list[float]) -> pd.DataFrame:
    """A `cpue/monthly` from a `cpue/index`, by assumed weights. Its months' CPUE is no evidence."""
    periods = index["period"].max()
    months = pd.DataFrame({"month": MONTHS, "period": (MONTHS - 1) * periods // 12 + 1})
    months["share"] = weights / pd.Series(weights).groupby(months["period"]).transform("sum")
    table = index.merge(months)
    fished = (table["catch_t"] > 0) | (table["boat_days"] > 0)
    if len(lost := table.loc[fished & table["share"].isna(), "period"]):
        raise SettingsError(
            f"mse.operating.month_weights: period {lost.iloc[0]} was fished, but all its months "
            "have a weight of 0."
        )
    shared = table[["catch_t", "boat_days"]].mul(table["share"].fillna(0), axis=0)
    return table[["year", "month", "nominal"]].join(shared)


def monthly_index(monthly: pd.DataFrame, power: pd.DataFrame, min_boat_days: float) -> pd.DataFrame:
    """A `cpue/index` with a period for each month."""
    every = power[["year", "fishing_power"]].merge(pd.DataFrame({"month": MONTHS}), "cross")
    index = every.merge(monthly, "left").fillna({"catch_t": 0.0, "boat_days": 0.0})
    return index.assign(
        period=index["month"],
        standardised=index["nominal"] / index["fishing_power"],
        cpue_used=index["boat_days"] >= min_boat_days,
    )


def monthly_biology(
    biology: BiologySettings, spec: OperatingModel, settings: OperatingSettings
) -> BiologySettings:
    """Each period's spawning is shared among its months, so that tonnages compare."""
    length = 12 // len(biology.spawning)
    mortality = settings.natural_mortality_per_month or 4 * biology.natural_mortality_per_week
    months_older = np.arange(length) - (settings.ages_at == "middle") * (length - 1) / 2
    ages = np.add.outer(biology.growth.age_days, _DAYS_PER_MONTH * months_older).ravel()
    if ages.min() <= biology.growth.t0_days:
        raise SettingsError(
            f"biology.growth.age_days: {min(biology.growth.age_days):g} days is too young for the "
            "middle of a period. If it is the age at the start, set mse.operating.ages_at to start."
        )
    changes = {
        "natural_mortality_per_week": mortality * 12 / WEEKS_PER_YEAR,
        "steepness": spec.steepness_beside(biology.steepness),
        "spawning": np.repeat(np.divide(biology.spawning, length), length).tolist(),
        "recruitment_lag_periods": biology.recruitment_lag_periods * length,
        "recruitment_shape": 1.0,
        "growth": biology.growth.model_copy(update={"age_days": ages.tolist()}),
    }
    return biology.model_copy(update=changes)


def monthly_assessment(
    assessment: AssessmentSettings, spec: OperatingModel, settings: OperatingSettings
) -> AssessmentSettings:
    """Where the months' catch was shared out by assumption, only the year's is compared."""
    return AssessmentSettings.model_validate(
        {
            "recruitment": {
                "sigma": spec.recruitment_sigma or assessment.recruitment.sigma,
                "periods": MONTHS.tolist(),
            },
            "availability": [
                {
                    "from_year": block.from_year,
                    "values": [v for v in block.values for _ in range(12 // len(block.values))],
                }
                for block in spec.availability or assessment.availability
            ],
            "fit_to": "annual_catch" if settings.month_weights else "period_cpue",
            "catchability": spec.given and spec.given.catchability,
            "min_observation_sigma": settings.min_sigma,
            "estimation": assessment.estimation.model_dump() | {"method": "penalised"},
        }
    )


def monthly_problem(
    index: pd.DataFrame,
    climate: pd.DataFrame | None,
    biology: BiologySettings,
    assessment: AssessmentSettings,
    spec: OperatingModel,
    settings: OperatingSettings,
) -> Problem:
    """From the monthly index, biology and assessment. The last parameter is the climate's effect.

    Every model has it, held at 0 if need be, so that all share one compilation.
    """
    problem = build_problem(index, biology, assessment)
    terms = np.zeros((2, problem.years.size))
    if climate is not None:
        dry_only = settings.rain_acts_in == "dry_el_nino"
        terms = climate_terms(spec.climate, climate.reindex(problem.years), dry_only)
    parts = {part.name: getattr(problem.model, part.name) for part in fields(problem.model)}
    is_early = settings.recruitment_from_month > MONTHS
    model = replace(MonthlyModel(**parts), climate=terms, is_early=is_early)
    return replace(problem, model=model).with_extra(
        "environment",
        spec.climate_effect or 0.0,
        -_ENVIRONMENT_RANGE,
        0.0 if spec.climate == "soi_on_catchability" else _ENVIRONMENT_RANGE,
        free=spec.climate_effect is None and bool(terms[:, 1:].any()),
    )
