"""An operating model's parameters: fitted to the study's CPUE, or given."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from prawnstock.engine.wording import listed, quoted, year_ranges
from prawnstock.errors import InputError, SettingsError
from prawnstock.numerics.estimation import components, delta_method, evaluate
from prawnstock.numerics.settings import EstimationSettings
from prawnstock.review.mse.settings import GivenValues
from prawnstock.stocks import production
from prawnstock.stocks.fit_tables import everything, objective_table
from prawnstock.stocks.production import Problem, fit_problem, log_k_se

# At a low steepness a small step can collapse the stock, and the search then stops short.
_RESTARTS = 3


class Conditioned(NamedTuple):
    """A model at its parameters."""

    x: np.ndarray
    values: dict[str, Any]
    """The derived quantities."""
    objective: pd.DataFrame
    """By `component`."""
    parameters: pd.DataFrame
    """`name`, `estimate` and `se`, which is NaN for one that was not estimated."""
    estimated: int | None
    """How many parameters were fitted; None if there was no fit."""


def fitted(problem: Problem, limits: EstimationSettings) -> Conditioned | str:
    """The fit, or why it cannot be used.

    El Niño may only lower catchability. If the data would raise it, it has no effect.
    """
    fit = fit_problem(problem, limits)
    for _ in range(_RESTARTS):
        if not fit.converged(limits.max_gradient):
            fit = fit_problem(problem, limits, fit.x)
    if "environment" in fit.on_bound and abs(fit.x[-1]) < 1e-5:
        held = replace(problem, parameters=problem.parameters.holding(-1, 0.0))
        fit = fit_problem(held, limits, fit.x)
    if log_k_se(fit) > limits.max_log_k_se:
        return "The data do not determine the scale of its stock."
    if (fault := fit.fault(limits.max_gradient)) or fit.covariance is None:
        return fault
    estimates = delta_method(everything, problem.model, fit.x, fit.covariance)
    table = production.parameter_table(problem, fit, estimates, 0.9)
    has_effect = (table["name"] == "environment") & (table["estimate"] != 0)
    return Conditioned(
        fit.x,
        {quantity: estimate.value for quantity, estimate in estimates.items()},
        objective_table(estimates),
        table.loc[(table["treatment"] != "fixed") | has_effect, ["name", "estimate", "se"]],
        int(problem.parameters.free.sum()),
    )


def given(
    name: str,
    problem: Problem,
    size: GivenValues,
    deviations: pd.DataFrame | None,
    is_reference: np.ndarray,
) -> Conditioned | str:
    """The model run from `ingest/operating_deviations` and the settings, or why it cannot be."""
    place, model, x = f"mse.operating.models.{name}", problem.model, problem.parameters.starts[0]
    if size.catchability is None and not model.fitted.any():
        raise SettingsError(f"{place}.given needs a catchability, since no CPUE can supply it.")
    x, is_deviation = x.copy(), np.char.startswith(problem.parameters.names, "deviation_")
    x[is_deviation] = _deviations_of(name, problem.years[1:], deviations)

    def surplus_t(log_k: float) -> float:
        biomass_t = evaluate(model, np.append(log_k, x[1:]))["spawning_biomass_t"]
        return biomass_t[is_reference].mean() - size.b_mey_t

    if size.k_t:
        x[0] = np.log(size.k_t)
    else:
        low, high = problem.parameters.lower[0], problem.parameters.upper[0]
        if not surplus_t(low) < 0 < surplus_t(high):
            raise SettingsError(
                f"{place}.given: no K from {np.exp(low):,.0f} to {np.exp(high):,.0f} t gives a "
                f"BMEY of {size.b_mey_t:,g} t. Check its unit, the steepness and the deviations."
            )
        x[0] = brentq(surplus_t, low, high, xtol=1e-12)
    values = evaluate(model, x)
    if (emptied := (values["harvest_sought"] >= 1).any(axis=1)).any():
        return (
            f"With its given values, the stock is smaller than the catch of "
            f"{year_ranges(problem.years[emptied])}. Check its size, steepness and deviations."
        )
    shown = {key: float(values[key]) for key in ("k_t", "catchability", "observation_sigma")}
    shown |= {"environment": x[-1]} if x[-1] else {}
    table = pd.DataFrame({"name": list(shown), "estimate": list(shown.values()), "se": np.nan})
    objective = pd.DataFrame(components(model, x).items(), columns=["component", "value"])
    return Conditioned(x, values, objective, table, None)


def _deviations_of(name: str, years: np.ndarray, table: pd.DataFrame | None) -> np.ndarray:
    label = name.upper()  # as ingestion leaves every label
    if table is None or label not in set(table["model"]):
        others = "" if table is None else f"; it has {listed(map(quoted, table['model'].unique()))}"
        raise InputError(f'inputs.operating_deviations has no row for the model "{name}"{others}.')
    own = table[table["model"] == label].set_index("year")["deviation"].reindex(years)
    if own.isna().any():
        raise InputError(
            f"inputs.operating_deviations has no row for {name} in "
            f"{year_ranges(years[own.isna()])}. Add the rows, or end the models earlier with "
            "mse.operating.last_year."
        )
    return own.to_numpy()
