"""Any fitted model's results as the tables of `assessment/`."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from jax import Array

from prawnstock.engine.schemas.names import USABLE
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.numerics.estimation import Estimate, Model
from prawnstock.numerics.estimation.intervals import Scale

CONVERGED = "The fit converged, and its Hessian is positive definite."
_COMPONENT = "-lnL "


def everything(model: Model, x: Array) -> dict[str, Array]:
    """Derived quantities and the objective's components, so that one compilation serves both."""
    return model.derived(x) | {_COMPONENT + name: part for name, part in model.objective(x).items()}


def objective_table(estimates: Mapping[str, Estimate]) -> pd.DataFrame:
    """From the estimates of `everything`."""
    rows = [
        (n.removeprefix(_COMPONENT), float(e.value))
        for n, e in estimates.items()
        if n.startswith(_COMPONENT)
    ]
    return pd.DataFrame(rows, columns=["component", "value"]).replace([np.inf, -np.inf], np.nan)


def series_table(
    years: np.ndarray, estimates: Mapping[str, Estimate], scales: Mapping[str, Scale], level: float
) -> pd.DataFrame:
    """Some quantities by year, or by year and period, each with its interval on its own scale."""
    frames = []
    for quantity, scale in scales.items():
        estimate = estimates[quantity]
        lower, upper = estimate.interval(level, scale)
        figures = {"value": estimate.value, "lower": lower, "upper": upper, "se": estimate.se}
        frames.append(
            cells(years, estimate.value).assign(
                quantity=quantity, **{name: v.ravel() for name, v in figures.items()}
            )
        )
    return pd.concat(frames, ignore_index=True)


def quantiles(draws: np.ndarray, shares: float | list[float]) -> np.ndarray:
    """Along the first axis. Each is one of the draws, which may be infinite."""
    return np.quantile(
        np.where(np.isnan(draws), np.inf, draws), shares, axis=0, method="inverted_cdf"
    )


def _spread(draws: np.ndarray, level: float) -> dict[str, np.ndarray]:
    found = quantiles(draws, [0.5, (1 - level) / 2, (1 + level) / 2])
    return dict(
        zip(("value", "lower", "upper"), np.where(np.isinf(found), np.nan, found), strict=True)
    )


def summarised(draws: Mapping[str, np.ndarray], level: float) -> pd.DataFrame:
    """A row for each `quantity`, with its median and interval. A boundless figure is null."""
    return pd.DataFrame([{"quantity": name, **_spread(own, level)} for name, own in draws.items()])


def drawn_series(years: np.ndarray, draws: Mapping[str, np.ndarray], level: float) -> pd.DataFrame:
    """As `series_table`, from quantities by (draw, year)."""
    with np.errstate(invalid="ignore"):
        frames = [
            cells(years, own[0]).assign(quantity=name, **_spread(own, level), se=own.std(axis=0))
            for name, own in draws.items()
        ]
    return pd.concat(frames, ignore_index=True)


def trajectory_of(derived: pd.DataFrame) -> pd.DataFrame:
    spawning = derived[derived["quantity"] == "spawning_biomass_t"]
    return spawning[["year", "value", "lower", "upper"]].rename(
        columns={"value": "spawning_biomass_t"}
    )


def covariance_table(covariance: np.ndarray) -> pd.DataFrame:
    row, column = np.indices(covariance.shape).reshape(2, -1)
    return pd.DataFrame({"row": row, "column": column, "covariance": covariance.ravel()})


def covariance_matrix(table: pd.DataFrame) -> np.ndarray:
    """The reverse of `covariance_table`."""
    return table.pivot(index="row", columns="column", values="covariance").to_numpy()


def cells(years: np.ndarray, values: np.ndarray) -> pd.DataFrame:
    """The year and period of each value. A series that is short starts late."""
    years = years[len(years) - len(values) :]
    if values.ndim == 1:
        return pd.DataFrame({"year": years, "period": np.nan})
    periods = np.arange(values.shape[1]) + 1
    return pd.MultiIndex.from_product([years, periods], names=["year", "period"]).to_frame(False)


def stage_of(
    year: int,
    status: str,
    reason: str,
    notes: Notes,
    statistics: dict | None = None,
    **frames: pd.DataFrame | None,
) -> Tables:
    """Every table of the stage, empty unless given."""
    row = dict.fromkeys(TABLES["assessment/fit"].columns) | {"leans_on_floor": False}
    row |= {"year": year, "status": status, "reason": reason, "scale_known": status in USABLE}
    row |= statistics or {}
    fit = pd.DataFrame([row]).replace([np.inf, -np.inf], np.nan)
    return whole_stage("assessment", **frames, fit=fit, notes=notes.table())


def has_fit(verdict: pd.DataFrame, failed_too: bool = False) -> bool:
    """Whether `assessment/fit` tells of a fit that can be examined."""
    fit = verdict.iloc[0]
    return bool(fit["status"] in USABLE or (failed_too and pd.notna(fit["observations"])))
