"""Fit one part of a catch-rate model, leaving out what the data cannot tell apart."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse

from prawnstock.engine.wording import roughly
from prawnstock.errors import FitError
from prawnstock.index.power.design import Design
from prawnstock.numerics.regression.families import (
    Binomial,
    Family,
    Gaussian,
    Tweedie,
    likeliest_tweedie,
)
from prawnstock.numerics.regression.fitted import Fitted, gram
from prawnstock.numerics.regression.glm import compact, fit_glm
from prawnstock.numerics.regression.uncertainty import clustered_covariance

# On the logit or log scale, a larger effect between two boat days means that the fit has run away.
_RUNAWAY = 15.0
_FIRST_TWEEDIE = Tweedie(1.5)
Certain = tuple[tuple[np.ndarray, np.ndarray], ...]


@dataclass(frozen=True)
class Part:
    """A fitted part. A column that was left out has a zero coefficient and no variance."""

    design: Design
    coefficients: np.ndarray
    covariance: np.ndarray
    """With errors clustered by vessel, since one vessel's days are not independent."""
    kept: np.ndarray
    rows: np.ndarray
    """The boat days that it was fitted to."""
    response: np.ndarray
    fitted: Fitted
    aliases: np.ndarray
    """A row can be predicted only if it is at right angles to each of these columns."""
    certain: Certain = ()
    """Levels whose days all had one outcome, as they were found, and whether that was a catch."""

    def table(self, part: str) -> pd.DataFrame:
        fixed = np.isfinite(self.design.fixed)
        frame = {
            "part": part,
            "role": self.design.each(lambda block: block.term.role),
            "term": self.design.names,
            "estimate": self.coefficients,
            "se": np.where(fixed, np.nan, np.sqrt(np.maximum(np.diag(self.covariance), 0))),
        }
        return pd.DataFrame(frame)[self.kept | fixed]

    def certainty(self, x: sparse.csc_array, among: np.ndarray | bool = True) -> np.ndarray:
        """+∞ or −∞ for a row at a level that always or never had a catch, and otherwise 0."""
        eta = np.zeros(x.shape[0])
        for levels, caught in reversed(self.certain):
            eta[x @ (levels & caught & among) > 0] = np.inf
            eta[x @ (levels & ~caught & among) > 0] = -np.inf
        return eta

    def predict(self, x: sparse.csc_array) -> np.ndarray:
        """The linear predictor, or NaN where the data do not determine it."""
        unknown = np.zeros(x.shape[0], bool)
        for alias in self.aliases.T:
            unknown |= np.abs(x @ alias) > 1e-4
        certain = self.certainty(x)
        return np.where(certain != 0, certain, np.where(unknown, np.nan, x @ self.coefficients))


def fit_harvest(
    design: Design, catch_kg: np.ndarray, rows: np.ndarray, vessels: np.ndarray
) -> Part:
    """Least squares on the log of positive catches."""
    rows = rows & (catch_kg > 0)
    return fit_part(design, np.log(catch_kg[rows]), rows, vessels, Gaussian(), "harvest")


def fit_search(
    design: Design, catch_kg: np.ndarray, rows: np.ndarray, vessels: np.ndarray
) -> Part | None:
    """Logistic regression of whether anything was caught; None if no day's outcome was in doubt."""
    caught = catch_kg > 0
    rows, certain = _without_certain_levels(design, caught, rows, always_too=True)
    if not rows.any():
        return None
    part = fit_part(design, caught[rows].astype(float), rows, vessels, Binomial(), "search")
    # A vessel that fished only when a catch was certain is taken as an average one.
    days, first = rows @ design.columns, 0
    while first < days.size:
        own = slice(first, first + max(int(design.levels[first]), 1))
        if design.efficiency[first] and design.levels[first]:
            part.coefficients[own][days[own] == 0] = np.average(
                part.coefficients[own], weights=days[own]
            )
        first = own.stop
    return replace(part, certain=certain)


def fit_tweedie(
    design: Design, catch_kg: np.ndarray, rows: np.ndarray, vessels: np.ndarray, power: float | None
) -> Part:
    """All catches at once. A power that is not given is the likeliest around a first fit."""
    rows, certain = _without_certain_levels(design, catch_kg > 0, rows, always_too=False)
    y = catch_kg[rows]
    part = fit_part(
        design, y, rows, vessels, Tweedie(power) if power else _FIRST_TWEEDIE, "Tweedie"
    )
    if power is None:
        part = fit_part(design, y, rows, vessels, likeliest_tweedie(y, part.fitted.eta), "Tweedie")
    return replace(part, certain=certain)


def fit_part(
    design: Design,
    y: np.ndarray,
    rows: np.ndarray,
    vessels: np.ndarray,
    family: Family,
    name: str,
    active: np.ndarray | bool = True,
) -> Part:
    """Fit `y`, which has a value for each chosen row, to the `active` columns."""
    x = design.columns[rows]
    coefficients = np.where(active, np.nan_to_num(design.fixed), 0.0)
    offset = x @ coefficients
    kept, aliases = _independent_columns(design, x, np.isnan(design.fixed) & active, name)
    x, penalties = x[:, kept], design.penalties[:, kept]
    try:
        fitted = fit_glm(x, y, family, offset, penalties[penalties.any(axis=1)])
    except np.linalg.LinAlgError:
        raise _unsettled(name) from None
    coefficients[kept] = fitted.coefficients
    if not isinstance(family, Gaussian):
        gear = x[:, design.efficiency[kept]] @ coefficients[kept & design.efficiency]
        if not fitted.converged or np.ptp(gear) > _RUNAWAY:
            raise _unsettled(name)
    elif not fitted.converged:
        raise _unsettled(name)
    covariance = np.zeros((kept.size, kept.size))
    covariance[np.ix_(kept, kept)] = clustered_covariance(x, fitted, pd.factorize(vessels[rows])[0])
    return Part(design, coefficients, covariance, kept, rows, y, fitted, aliases)


def _unsettled(part: str) -> FitError:
    if part == "search":
        return FitError(
            "The search part of the fishing-power GLM did not converge: a term separates the days "
            'with no catch from the rest. Give that term "part: harvest" in power.terms.'
        )
    return FitError(
        f"The {part} part of the fishing-power GLM did not converge. Check the covariates for "
        "extreme values, or simplify power.terms."
    )


def _without_certain_levels(
    design: Design, caught: np.ndarray, rows: np.ndarray, always_too: bool
) -> tuple[np.ndarray, Certain]:
    """Drop the days of levels, such as a year or a vessel, in which all had the same outcome.

    Their coefficients are infinite, and in that limit their days say nothing about the others.
    A device that is on or off is not such a level: it would decide the whole series.
    """
    x = design.columns
    ones = np.array([(values == 1).all() for values in np.split(x.data, x.indptr[1:-1])])
    indicator = ones & ((design.levels > 2) | ~design.efficiency) & np.isnan(design.fixed)
    found: list[tuple[np.ndarray, np.ndarray]] = []
    while True:
        successes, trials = (rows & caught) @ x, rows @ x
        certain = indicator & (trials > 0) & ((successes == 0) | always_too & (successes == trials))
        if not certain.any():
            return rows, tuple(found)
        if (certain & ~design.efficiency).any():  # the stock's state must not pass for skill
            certain &= ~design.efficiency
        found.append((certain, successes > 0))
        rows = rows & ~(x @ certain > 0)


def _independent_columns(
    design: Design, x: sparse.csc_array, free: np.ndarray, part: str
) -> tuple[np.ndarray, np.ndarray]:
    """Columns that earlier ones do not span, and their aliases.

    Efficiency must stay apart from abundance.
    """
    products = gram(compact(x), np.ones(x.shape[0])) if x.shape[0] else np.zeros((free.size,) * 2)
    # A penalty tells its column from any other.
    products += np.diag(design.penalties.any(axis=0) * (np.diag(products) + 1))
    products *= np.outer(free, free)
    kept = _independent(products)
    if x.shape[0] <= kept.sum():
        raise FitError(
            f"The {part} part of the fishing-power GLM has "
            f"{roughly(x.shape[0], 'usable boat day')}, too few for its terms. Check the "
            "covariates, or simplify power.terms."
        )
    # What efficiency terms share with the intercept or each other cancels from the series.
    alone = np.flatnonzero(design.efficiency | (np.arange(kept.size) == 0))
    confounded = alone[_independent(products[np.ix_(alone, alone)]) & ~kept[alone]]
    if confounded.size:
        raise FitError(
            f'The efficiency term "{design.terms[confounded[0]]}" is confounded with the abundance '
            f"terms in the {part} part of the fishing-power GLM: it does not vary among boats "
            "that fish at the same time. Fix its coefficient from other evidence, or remove it "
            "from power.terms."
        )
    aliases = np.eye(kept.size)[:, free & ~kept]
    aliases[kept] = -np.linalg.solve(
        products[np.ix_(kept, kept)], products[np.ix_(kept, free & ~kept)]
    )
    return kept, aliases


def _independent(gram: np.ndarray) -> np.ndarray:
    """Gaussian elimination in column order, skipping each pivot that has vanished."""
    scale = np.sqrt(np.diag(gram)).clip(min=1e-300)
    rest = gram / scale / scale[:, None]
    kept = np.zeros(len(gram), bool)
    for j in range(len(gram)):
        if rest[j, j] > 1e-9:
            kept[j] = True
            rest[j:, j:] -= np.outer(rest[j:, j], rest[j, j:]) / rest[j, j]
    return kept
