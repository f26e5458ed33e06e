"""The GLM's covariates and design matrices."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from formulaic import Formula, SimpleFormula
from formulaic.errors import FormulaicError

from prawnstock.errors import SettingsError
from prawnstock.settings import PowerTerm
from prawnstock.wording import nearest

_NEW_MOON = pd.Timestamp("2000-01-06 18:14")
_SYNODIC_MONTH_DAYS = 29.530588853
_FROM_THE_LOGBOOK = ("vessel", "year", "period", "latitude", "longitude", "hours")
_COMPUTED = ("month", "year_period", "tide")


def tide(dates: pd.Series) -> pd.Series:
    """The spring-neap cycle from the mean moon: 1 at new and full moon, -1 at the quarters."""
    age_days = (dates + pd.Timedelta(hours=12) - _NEW_MOON) / pd.Timedelta(days=1)
    return np.cos(4 * np.pi * age_days / _SYNODIC_MONTH_DAYS)


def variables_of(terms: Sequence[PowerTerm], covariates: Sequence[str]) -> list[str]:
    """The variables that the terms use, each checked against those on offer."""
    known = [*_FROM_THE_LOGBOOK, *_COMPUTED, *covariates]
    used: set[str] = set()
    for term in terms:
        try:
            formula = Formula(term.formula)
            if not isinstance(formula, SimpleFormula):
                raise SyntaxError("a term has no ~ or |")
            names = {str(name) for name in formula.required_variables}
        except (FormulaicError, SyntaxError) as error:
            raise _bad_formula(term, error) from None
        for name in sorted(names - set(known)):
            raise SettingsError(
                f'power.terms: "{term.formula}" uses "{name}", which is not among the covariates '
                f"of the logbook, vessels or grid. {nearest(name, known)}"
            )
        used |= names
    return sorted(used)


def with_covariates(
    days: pd.DataFrame, vessels: pd.DataFrame | None, grid: pd.DataFrame | None
) -> pd.DataFrame:
    """Boat days with their vessel's gear, their cell's covariates and the computed variables."""
    if grid is not None:
        days = days.merge(grid.drop(columns=["latitude", "longitude", "region"]), "left", "cell")
    if vessels is not None:
        days = days.merge(vessels.drop(columns="imputed"), "left", ["vessel", "year"])
    return days.assign(
        month=days["date"].dt.month,
        year_period=days["year"].astype(str) + "-" + days["period"].astype(str),
        tide=tide(days["date"]),
    )


@dataclass(frozen=True)
class Design:
    """The columns of one part of the model: an intercept, abundance, then efficiency.

    Factors have a column for every level; the fit leaves out those that others already span.
    """

    matrix: np.ndarray
    names: list[str]
    terms: np.ndarray
    """The formula that each column comes from."""
    efficiency: np.ndarray


def build_design(days: pd.DataFrame, terms: Sequence[PowerTerm], part: str) -> Design:
    """A value that a term cannot use, such as the log of zero, comes out as NaN or infinity."""
    blocks = [pd.DataFrame({"intercept": np.ones(len(days))}, index=days.index)]
    owners = [PowerTerm(formula="1", role="abundance")]
    for term in sorted(terms, key=lambda term: term.role == "efficiency"):
        if term.part not in (part, "both"):
            continue
        try:
            with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
                block = Formula(f"0 + {term.formula}").get_model_matrix(
                    days, ensure_full_rank=False, na_action="ignore", context={}
                )
        except (FormulaicError, TypeError, ValueError) as error:
            raise _bad_formula(term, error) from None
        # A factor's first level goes last, so that it is the one left out as the reference.
        blocks.append(block.iloc[:, np.roll(np.arange(block.shape[1]), -1 * _is_factor(block))])
        owners += [term] * block.shape[1]
    return Design(
        matrix=np.hstack([block.to_numpy(dtype=float) for block in blocks]),
        names=[name for block in blocks for name in block.columns],
        terms=np.array([term.formula for term in owners]),
        efficiency=np.array([term.role == "efficiency" for term in owners]),
    )


def _is_factor(block: pd.DataFrame) -> bool:
    return bool(block.shape[1] > 1 and (block.to_numpy().sum(axis=1) == 1).all())


def _bad_formula(term: PowerTerm, error: Exception) -> SettingsError:
    cause = str(error).splitlines()[0]
    return SettingsError(f'power.terms: "{term.formula}" cannot be evaluated: {cause}')
