"""A fitted production model as tables."""

import numpy as np
import pandas as pd

from prawnstock.assessment.problem import Problem
from prawnstock.estimation import Estimate, Fit
from prawnstock.estimation.intervals import Scale
from prawnstock.normal import z_of
from prawnstock.settings import EstimationSettings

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


def parameter_table(
    problem: Problem, fit: Fit, estimates: dict[str, Estimate], level: float
) -> pd.DataFrame:
    """K, the availabilities and the deviations, then q and σ. A failed fit has no errors."""
    model, parameters = problem.model, problem.parameters
    n = model.fitted.sum()
    closed = [estimates["catchability"], estimates["observation_sigma"]]
    q, sigma = (float(estimate.value) for estimate in closed)
    x = np.append(fit.x, np.log([q, sigma]))
    variance = np.full(x.size, np.nan)
    if fit.covariance is not None:
        # The delta method sees q and σ only through x; add their own sampling variance given x.
        through_x = np.array([(estimate.se / estimate.value) ** 2 for estimate in closed])
        variance = np.append(np.diag(fit.covariance), through_x + np.array([sigma**2, 0.5]) / n)
    treatment = np.append(
        np.where(parameters.free, "estimated", "fixed"),
        [
            "closed_form" if v is None else "fixed"
            for v in (model.catchability, model.observation_sigma)
        ],
    )
    se = np.where(treatment == "fixed", np.nan, np.sqrt(variance))
    names = [*parameters.names, "catchability", "observation_sigma"]
    logged = np.array([not name.startswith("deviation_") for name in names])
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
    return table.replace([np.inf, -np.inf], np.nan)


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
    }
    frames = []
    for quantity, scale in scales.items():
        estimate = estimates[quantity]
        lower, upper = estimate.interval(settings.interval_level, scale)
        frame = _cells(years, estimate.value).assign(
            quantity=quantity,
            value=estimate.value.ravel(),
            lower=lower.ravel(),
            upper=upper.ravel(),
            se=estimate.se.ravel(),
        )
        frames.append(frame)
    return pd.concat(frames, ignore_index=True)


def observation_table(problem: Problem, estimates: dict[str, Estimate]) -> pd.DataFrame:
    """The fitted standardised CPUE beside the model's."""
    model = problem.model
    residuals = estimates["residuals"].value
    shape = residuals if model.effort_shares is None else residuals[:, 0]
    table = _cells(problem.years, shape).assign(
        observed=model.observed.ravel(),
        predicted=(model.observed * np.exp(-residuals)).ravel(),
        residual=residuals.ravel(),
    )
    return table[model.fitted.ravel()]


def state_tables(
    estimates: dict[str, Estimate], covariance: np.ndarray
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The state and its covariance."""
    values = [(name, v) for name in STATE for v in estimates[name].value.ravel()]
    state = pd.DataFrame(values, columns=["quantity", "value"]).reset_index(names="position")
    jacobian = np.vstack([estimates[name].jacobian.reshape(-1, len(covariance)) for name in STATE])
    joint = jacobian @ covariance @ jacobian.T
    row, column = np.indices(joint.shape).reshape(2, -1)
    return state, pd.DataFrame({"row": row, "column": column, "covariance": joint.ravel()})


def _cells(years: np.ndarray, values: np.ndarray) -> pd.DataFrame:
    """The year and period of each value. A series that is short starts late."""
    years = years[len(years) - len(values) :]
    if values.ndim == 1:
        return pd.DataFrame({"year": years, "period": np.nan})
    periods = np.arange(values.shape[1]) + 1
    return pd.MultiIndex.from_product([years, periods], names=["year", "period"]).to_frame(False)
