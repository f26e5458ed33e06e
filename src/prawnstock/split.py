"""Split the logged catch between two species with a quasi-binomial GAM."""

import contextlib
import io
import operator
import warnings
from functools import reduce

import numpy as np
import pandas as pd
from pygam import LogisticGAM, s, te
from pygam.terms import Term
from pygam.utils import OptimizationError
from scipy.special import xlogy

from prawnstock.errors import FitError, InputError
from prawnstock.schemas import Notes, Tables, stage_tables
from prawnstock.settings import SplitSettings
from prawnstock.wording import counted

DAYS_PER_YEAR = 365.25
# Page one is told when more of the stock's catch than this lies beyond the samples.
MOST_EXTRAPOLATED = 0.1
SAMPLED_WITHIN_DAYS = 30
# A sample is queried if it has over this share of all the mass, and this multiple of the mean.
HEAVIEST_SHARE, HEAVIEST_MULTIPLE = 0.02, 20
_PREDICTION_ROWS = 20_000


def keep_whole(logbook: pd.DataFrame, periods: pd.DataFrame) -> Tables:
    """The `split/` tables of a logbook that records the assessed species alone."""
    days = _study_days(logbook, periods).assign(proportion=1.0, extrapolated=False)
    return stage_tables("split", catch=_by_species(days), fit=None, coefficients=None, notes=None)


def split_catch(
    logbook: pd.DataFrame,
    samples: pd.DataFrame,
    grid: pd.DataFrame,
    periods: pd.DataFrame,
    settings: SplitSettings,
) -> Tables:
    """The `split/` tables: the expected share of the assessed species, by cell and day of year.

    Beyond the sampled range of a variable, the share at the edge of that range is used.
    """
    notes = Notes()
    days = _study_days(logbook, periods)
    total_kg = samples["target_kg"] + samples["other_kg"]
    x = _predictors(samples, grid, settings)
    usable = (
        x.notna().all(axis=1) & (total_kg > 0) & (samples["date"].dt.year <= periods["year"].max())
    )
    if not usable.all():
        notes.note(
            f"The split leaves out {counted((~usable).sum(), 'sample')} with no catch, no "
            "covariates or a date after the assessment year."
        )
    x, total_kg = x[usable], total_kg[usable]
    if total_kg.max() > max(HEAVIEST_SHARE * total_kg.sum(), HEAVIEST_MULTIPLE * total_kg.mean()):
        notes.caution(
            f"The species sample of {samples['date'][total_kg.idxmax()]:%Y-%m-%d} is far heavier "
            "than the rest, and sways the split. Check its masses."
        )
    gam, candidates = _fit(
        x,
        (samples["target_kg"][usable] / total_kg).to_numpy(),
        (total_kg / total_kg.mean()).to_numpy(),
        settings,
    )

    wanted = _predictors(days, grid, settings)
    known = wanted.notna().all(axis=1) & days["cell"].notna()
    if (blind := days[days["in_region"] & ~known]).size:
        first = blind.iloc[0]
        raise InputError(
            f"The catch of {counted(len(blind), 'boat day')} in the stock's region cannot be "
            "split: the grid lacks a covariate of the split at "
            f"{first['latitude']}, {first['longitude']}."
        )
    held = wanted[known].copy()
    for name in held.columns.drop("day_of_year", errors="ignore"):
        held[name] = held[name].clip(x[name].min(), x[name].max())
    days["proportion"] = pd.Series(_predict(gam, held.to_numpy()), index=held.index)
    unsampled = (held != wanted[known]).any(axis=1)
    if "day_of_year" in held:
        apart = np.abs(np.arange(366)[:, None] - np.unique(x["day_of_year"]))
        nearest = np.minimum(apart, DAYS_PER_YEAR - apart).min(axis=1)
        unsampled |= nearest[held["day_of_year"].astype(int)] > SAMPLED_WITHIN_DAYS
    days["extrapolated"] = unsampled.reindex(days.index, fill_value=False)

    stock = days[days["in_region"]]
    beyond = stock.loc[stock["extrapolated"], "catch_kg"].sum() / max(
        stock["catch_kg"].sum(), 1e-300
    )
    if beyond > 0:
        (notes.caution if beyond > MOST_EXTRAPOLATED else notes.note)(
            f"At most {np.ceil(100 * beyond):.0f}% of the region's catch comes from places or "
            "seasons beyond the range of the species samples, where its split is uncertain."
        )
    return stage_tables(
        "split",
        catch=_by_species(days),
        fit=candidates,
        coefficients=_coefficients(gam, settings),
        notes=notes.table(),
    )


def _study_days(logbook: pd.DataFrame, periods: pd.DataFrame) -> pd.DataFrame:
    return logbook[logbook["year"].isin(periods["year"])].reset_index(drop=True)


def _by_species(days: pd.DataFrame) -> pd.DataFrame:
    target_kg = days["catch_kg"] * days["proportion"]
    return days.assign(target_kg=target_kg, other_kg=days["catch_kg"] - target_kg)


def _predictors(rows: pd.DataFrame, grid: pd.DataFrame, settings: SplitSettings) -> pd.DataFrame:
    """Samples and boat days alike take the position and covariates of their cell."""
    cells = grid.set_index("cell").reindex(rows["cell"].fillna(-1)).set_axis(rows.index)
    return cells.assign(day_of_year=rows["date"].dt.day_of_year - 1)[settings.variables].astype(
        float
    )


def _terms(settings: SplitSettings, smoothing: float) -> Term:
    def spline(name: str, size: int) -> Term:
        cyclic = {"basis": "cp", "edge_knots": [0, DAYS_PER_YEAR]} if name == "day_of_year" else {}
        return s(settings.variables.index(name), n_splines=size, lam=smoothing, **cyclic)

    margins = [list(map(spline, term.variables, term.splines)) for term in settings.terms]
    return reduce(operator.add, (te(*m) if len(m) > 1 else m[0] for m in margins))


def _deviance(share: np.ndarray, expected: np.ndarray, weights: np.ndarray) -> float:
    expected = np.clip(expected, 1e-12, 1 - 1e-12)
    terms = xlogy(share, share / expected) + xlogy(1 - share, (1 - share) / (1 - expected))
    return float(2 * weights @ terms)


def _fit(
    x: pd.DataFrame, share: np.ndarray, weights: np.ndarray, settings: SplitSettings
) -> tuple[LogisticGAM, pd.DataFrame]:
    """Fit each candidate smoothing weight, and keep the lowest GCV score.

    pyGAM's own search takes the scale as 1, which does not hold for proportions by mass.
    """
    n = len(x)
    size = 1 + sum(int(np.prod(term.splines)) for term in settings.terms)
    if n <= size:
        raise FitError(
            f"The species split has {size} coefficients and only {counted(n, 'usable sample')}. "
            "Add samples, or lower the splines in split.terms."
        )
    if share.min() == share.max():
        raise FitError(
            f"Every sample has the same share of the assessed species ({share[0]:.0%}), so there "
            'is no split to model. If the catch is all one species, remove the "split" section '
            "and inputs.species_samples."
        )
    null = _deviance(share, np.full(n, weights @ share / n), weights)
    gams, rows = [], []
    for smoothing in settings.smoothing:
        gam = LogisticGAM(_terms(settings, smoothing), callbacks=["diffs"])
        row = {"smoothing": smoothing, "samples": n, "converged": False}
        # pyGAM reports a failure to converge by printing; the log of its steps is checked instead.
        with (
            contextlib.redirect_stdout(io.StringIO()),
            warnings.catch_warnings(action="ignore", category=RuntimeWarning),
            contextlib.suppress(OptimizationError),
        ):
            gam.fit(x.to_numpy(), share, weights=weights)
            deviance, edf = (
                _deviance(share, gam.predict_mu(x.to_numpy()), weights),
                gam.statistics_["edof"],
            )
            row |= {
                "edf": edf,
                "deviance_explained": 1 - deviance / null,
                "gcv": n * deviance / (n - edf) ** 2,
                "converged": bool(gam.logs_["diffs"][-1] < gam.tol and np.isfinite(deviance)),
            }
        gams.append(gam)
        rows.append(row)
    candidates = pd.DataFrame(rows)
    if not candidates["converged"].any():
        raise FitError(
            "The species split did not converge at any weight in split.smoothing. "
            "Try larger weights, or fewer splines."
        )
    best = candidates.loc[candidates["converged"], "gcv"].idxmin()
    return gams[best], candidates.assign(chosen=candidates.index == best)


def _predict(gam: LogisticGAM, x: np.ndarray) -> np.ndarray:
    """Once for each distinct cell and day, in blocks, because pyGAM builds dense bases."""
    distinct, back = np.unique(x, axis=0, return_inverse=True)
    blocks = range(0, len(distinct), _PREDICTION_ROWS)
    shares = [gam.predict_mu(distinct[i : i + _PREDICTION_ROWS]) for i in blocks]
    return np.concatenate([np.empty(0), *shares])[back]


def _coefficients(gam: LogisticGAM, settings: SplitSettings) -> pd.DataFrame:
    names = [*(" × ".join(term.variables) for term in settings.terms), "intercept"]
    rows = [
        (name, basis, estimate)
        for i, name in enumerate(names)
        for basis, estimate in enumerate(gam.coef_[gam.terms.get_coef_indices(i)])
    ]
    return pd.DataFrame(rows, columns=["term", "basis", "estimate"])
