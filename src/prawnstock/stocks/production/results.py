"""A fitted production model as tables."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from prawnstock.numerics.estimation import Estimate, Fit
from prawnstock.numerics.estimation.intervals import Scale
from prawnstock.numerics.normal import z_of
from prawnstock.numerics.settings import EstimationSettings
from prawnstock.stocks.fit_tables import cells, covariance_table, series_table, trajectory_of
from prawnstock.stocks.production.model import ProductionModel
from prawnstock.stocks.production.problem import Problem
from prawnstock.stocks.production.schemas import INDEX_Q, INDEX_SD

# What the advice needs. With their joint covariance, its intervals are those of the whole fit.
STATE = (
    "k_t",
    "catchability",
    "survivors",
    "spawned_t",
    "next_availability",
    "spawning_biomass_t",
    "fished_proportion",
)
_RECRUITMENT = ("mean_recruitment", "recruitment_periods", "recruitment_sigma")
# The series that mean nothing unless the stock's scale is known.
_SCALED = (
    "spawning_biomass_t",
    "recruits_millions",
    "mean_available_biomass_t",
    "fished_proportion",
    "available_biomass_t",
)
_NOT_LOGGED = ("deviation_", "steepness", "hyperstability", "environment")


def state_names(model: ProductionModel | None) -> list[str]:
    """A model that can vary the stock-recruit curve and hyperstability hands them on.

    One that cannot tell what a boat day catches has no catchability.
    """
    varied = model is not None and "steepness" in model.extras
    names = [*STATE, *["alpha", "beta", "hyperstability"] * varied, *_RECRUITMENT]
    if model is None or model.indices is None:
        return names
    return [n for n in names if n != "catchability" or model.knows_catchability] + ["index_q"]


def state_vector(derived: Mapping[str, np.ndarray], model: ProductionModel) -> np.ndarray:
    return np.concatenate([np.ravel(derived[name]) for name in state_names(model)])


def state_positions(derived: Mapping[str, np.ndarray], model: ProductionModel) -> dict:
    """Where each quantity lies in that vector."""
    sizes = {name: np.size(derived[name]) for name in state_names(model)}
    ends = np.cumsum(list(sizes.values()))
    return dict(zip(sizes, np.split(np.arange(ends[-1]), ends[:-1]), strict=True))


def state_estimate(
    estimates: Mapping[str, Estimate], covariance: np.ndarray, model: ProductionModel | None
) -> tuple[np.ndarray, np.ndarray]:
    """That vector, and its covariance from the parameters'."""
    own = [estimates[name] for name in state_names(model)]
    jacobian = np.vstack([estimate.jacobian.reshape(-1, len(covariance)) for estimate in own])
    return np.concatenate([e.value.ravel() for e in own]), jacobian @ covariance @ jacobian.T


def parameter_table(
    problem: Problem, fit: Fit, estimates: dict[str, Estimate], level: float
) -> pd.DataFrame:
    """K, the availabilities, deviations and extras, then q and σ. A failed fit has no errors."""
    model, parameters = problem.model, problem.parameters
    n = model.fitted.sum() or np.nan
    names, x = list(parameters.names), fit.x
    treatment = np.where(parameters.free, "estimated", "fixed").tolist()
    variance = np.full(x.size, np.nan) if fit.covariance is None else np.diag(fit.covariance)
    sigma = float(estimates["observation_sigma"].value)
    for name, own_variance in (("catchability", sigma**2 / n), ("observation_sigma", 0.5 / n)):
        if name not in names:
            # The delta method sees q and σ only through x; add their own sampling variance given x.
            estimate = estimates[name]
            whole = (
                np.nan
                if fit.covariance is None
                else (estimate.se / estimate.value) ** 2 + own_variance
            )
            x, variance = np.append(x, np.log(estimate.value)), np.append(variance, whole)
            names.append(name)
            treatment.append("closed_form" if getattr(model, name) is None else "fixed")
    se = np.where((np.array(treatment) == "fixed") | (variance == 0), np.nan, np.sqrt(variance))
    logged = np.array([not name.startswith(_NOT_LOGGED) for name in names])
    reach = z_of(level) * se

    def natural(values: np.ndarray) -> np.ndarray:
        with np.errstate(over="ignore"):
            return np.where(logged, np.exp(values), values)

    table = pd.DataFrame(
        {
            "name": names,
            "estimate": natural(x),
            "se": np.where(logged, natural(x), 1.0) * se,
            "lower": natural(x - reach),
            "upper": natural(x + reach),
            "treatment": treatment,
        }
    )
    return table[~table["name"].isin(_meaningless(model))].replace([np.inf, -np.inf], np.nan)


def parameter_vector(problem: Problem, estimates: pd.Series) -> np.ndarray:
    """The reverse: `x`, from that table's estimates by name."""
    x, unused = problem.parameters.starts[0].copy(), _meaningless(problem.model)
    for i, name in enumerate(problem.parameters.names):
        if name not in unused:
            x[i] = estimates[name] if name.startswith(_NOT_LOGGED) else np.log(estimates[name])
    return x


def _meaningless(model: ProductionModel) -> list[str]:
    """The parameters of data that are not fitted."""
    idle = np.array(model.index_names, str)[model.index_counts() == 0]
    return [
        *(prefix + name for name in idle for prefix in (INDEX_Q, INDEX_SD)),
        *["catchability"] * (not model.knows_catchability),
        *["observation_sigma"] * model.indices_alone,
    ]


def derived_table(
    years: np.ndarray, estimates: dict[str, Estimate], settings: EstimationSettings
) -> pd.DataFrame:
    """Every series by year, or by year and period, with its interval."""
    scales: dict[str, Scale] = {
        "spawning_biomass_t": settings.interval_scale,
        "recruits_millions": settings.interval_scale,
        "mean_available_biomass_t": settings.interval_scale,
        "fished_proportion": settings.interval_scale,
        "recruitment_deviation": "signed",
        "availability": "log",
        "available_biomass_t": settings.interval_scale,
        "predicted_cpue": settings.interval_scale,
        "b_over_first_year": settings.interval_scale,
        "available_over_mean": settings.interval_scale,
        "available_over_first_year": settings.interval_scale,
    }
    return series_table(years, estimates, scales, settings.interval_level)


def observation_table(problem: Problem, estimates: dict[str, Estimate]) -> pd.DataFrame:
    """The fitted standardised CPUE beside the model's."""
    model = problem.model
    residuals = estimates["residuals"].value
    shape = residuals if model.effort_shares is None else residuals[:, 0]
    table = cells(problem.years, shape).assign(
        observed=model.observed.ravel(),
        predicted=(model.observed * np.exp(-residuals)).ravel(),
        residual=residuals.ravel(),
    )
    return table[model.fitted.ravel()]


def index_table(problem: Problem, derived: Mapping[str, np.ndarray]) -> pd.DataFrame | None:
    """The fitted values of the indices beside the model's."""
    if (indices := problem.model.indices) is None:
        return None
    table = {
        "series": np.array(problem.model.index_names)[indices.series],
        "year": problem.years[indices.row],
        "period": np.where(problem.index_periods > 0, problem.index_periods, np.nan),
        "observed": np.exp(indices.log_value),
        "predicted": derived["index_predicted"],
        "log_sd": derived["index_log_sd"],
    }
    return pd.DataFrame(table)[indices.used > 0]


def state_tables(
    estimates: dict[str, Estimate], covariance: np.ndarray, model: ProductionModel | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The state and its covariance."""
    values, joint = state_estimate(estimates, covariance, model)
    names = [name for name in state_names(model) for _ in range(estimates[name].value.size)]
    state = pd.DataFrame({"quantity": names, "value": values}).reset_index(names="position")
    return state, covariance_table(joint)


def usable_tables(
    problem: Problem,
    estimates: dict[str, Estimate],
    covariance: np.ndarray,
    settings: EstimationSettings,
    scale_known: bool = True,
) -> dict[str, pd.DataFrame]:
    """Those that a failed fit lacks. With no scale, tonnes are in the state alone."""
    derived = derived_table(problem.years, estimates, settings)
    derived = derived if scale_known else derived[~derived["quantity"].isin(_SCALED)]
    if not problem.model.knows_catchability:
        derived = derived[derived["quantity"] != "predicted_cpue"]
    state, joint = state_tables(estimates, covariance, problem.model)
    indices = index_table(problem, {name: own.value for name, own in estimates.items()})
    return {
        "trajectory": trajectory_of(derived),
        "derived": derived,
        "observations": observation_table(problem, estimates),
        **({} if indices is None else {"indices": indices}),
        "state": state,
        "covariance": joint,
    }
