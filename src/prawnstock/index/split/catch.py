"""Split each logged group between its two species with a quasi-binomial GAM."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import expit

from prawnstock.engine.fishing_year import CALENDAR_YEAR, FishingYear
from prawnstock.engine.schemas.names import TARGET_DAY_SHARE
from prawnstock.engine.tables import Notes, Tables, whole_stage
from prawnstock.engine.wording import counted
from prawnstock.errors import InputError
from prawnstock.index.split.gam import SplitGam, fit_split
from prawnstock.index.split.groups import Group
from prawnstock.index.split.samples import predictors, usable_samples
from prawnstock.index.split.settings import SplitSettings
from prawnstock.inputs.effort import days_of
from prawnstock.numerics.regression.uncertainty import totalling
from prawnstock.numerics.units import KG_PER_T

# Page one is told when more of the stock's catch than this lies beyond the samples.
MOST_EXTRAPOLATED = 0.1


def keep_whole(logbook: pd.DataFrame, periods: pd.DataFrame) -> Tables:
    """The `split/` tables of a logbook that records the assessed species alone."""
    days = _study_days(logbook, periods).assign(proportion=1.0, extrapolated=False)
    return whole_stage("split", **_by_species(days))


def split_catch(
    logbook: pd.DataFrame,
    samples: pd.DataFrame,
    grid: pd.DataFrame,
    periods: pd.DataFrame,
    settings: SplitSettings,
    bycatch: Sequence[Group] = (),
    fishing_year: FishingYear = CALENDAR_YEAR,
) -> Tables:
    """The `split/` tables: the expected share of the assessed species, by cell and date.

    Beyond the sampled range of a variable, the share at the edge of that range is used. Each group
    of `bycatch` is split in the same way, and adds a column for each species to `split/catch`.
    """
    notes, days, last_year = Notes(), _study_days(logbook, periods), periods["year"].max()
    shares, model = _shares(days, samples, grid, last_year, settings, notes, fishing_year)
    fits, totals = [], []
    for group in bycatch:
        logged_kg = days[f"{group.name}_kg"]
        with group.named_in(notes) as own_notes:
            own_days = days.assign(catch_kg=logged_kg.fillna(0))
            own, fitted = _shares(
                own_days, group.samples, grid, last_year, group.settings, own_notes, fishing_year
            )
        first_kg = logged_kg * own["proportion"]
        for name, kg in zip(group.species, (first_kg, logged_kg - first_kg), strict=True):
            days[f"{name}_kg"] = kg
            tonnes = (
                days[days["in_region"]].groupby(["year", "period"])[f"{name}_kg"].sum() / KG_PER_T
            )
            totals.append(tonnes.reset_index(name="catch_t").assign(group=group.name, species=name))
        fit = fitted["fit"].query("chosen")[["samples", "edf", "deviance_explained"]]
        fits.append(fit.assign(group=group.name, model=group.settings.model))
    if bycatch:
        model |= {"bycatch": pd.concat(totals), "bycatch_fit": pd.concat(fits)}
    return whole_stage("split", **_by_species(days.join(shares)), **model, notes=notes.table())


def _shares(
    days: pd.DataFrame,
    samples: pd.DataFrame,
    grid: pd.DataFrame,
    last_year: int,
    settings: SplitSettings,
    notes: Notes,
    fishing_year: FishingYear,
) -> tuple[pd.DataFrame, Tables]:
    """Each day's `proportion` of the first species, with `extrapolated`; and the model's tables."""
    sampled = usable_samples(samples, grid, settings.variables, last_year, notes, fishing_year)
    if settings.samples == "in_season":
        sampled = sampled.where(sampled.in_season(settings.seasons))
    wanted = predictors(days, grid, settings.variables, fishing_year)
    known = wanted.notna().all(axis=1) & days["cell"].notna()
    if (blind := days[days["in_region"] & ~known]).size:
        first = blind.iloc[0]
        if (unplaced := blind["latitude"].isna()).any():
            raise InputError(
                f"The catch of {counted(days_of(blind)[unplaced].sum(), 'boat day')} in the "
                "stock's region cannot be split, since the logbook gives no position. Give "
                'positions or cells, or remove "split" and assess the catch as logged.'
            )
        raise InputError(
            f"The catch of {counted(days_of(blind).sum(), 'boat day')} in the stock's region "
            "cannot be split: the grid lacks a covariate of the split at "
            f"{first['latitude']}, {first['longitude']}."
        )
    wanted = wanted[known]
    if settings.model:
        gam = fit_split(sampled, settings.terms_in_use)
        shares, covariance = _predict(
            gam, wanted, days.loc[known, ["year", "period", "in_region", "catch_kg"]]
        )
        model = {"fit": _fit(gam), "coefficients": _coefficients(gam), "covariance": covariance}
    else:
        from prawnstock.index.split.gcv import split_by_gcv

        shares, fit, coefficients = split_by_gcv(sampled, wanted, settings)
        model = {"fit": fit, "coefficients": coefficients}
    unsampled = pd.Series(sampled.do_not_reach(wanted, bool(settings.model)), wanted.index)
    found = days[[]].assign(
        proportion=pd.Series(shares, wanted.index),
        extrapolated=unsampled.reindex(days.index, fill_value=False),
    )

    stock_kg = days["catch_kg"] * days["in_region"]
    if (beyond := stock_kg[found["extrapolated"]].sum() / max(stock_kg.sum(), 1e-300)) > 0:
        which = "places, seasons or years" if "elapsed_days" in wanted else "places or seasons"
        (notes.caution if beyond > MOST_EXTRAPOLATED else notes.note)(
            f"At most {np.ceil(100 * beyond):.0f}% of the region's catch comes from {which} "
            "beyond the range of the species samples, where its split is uncertain."
        )
    return found, model


def _study_days(logbook: pd.DataFrame, periods: pd.DataFrame) -> pd.DataFrame:
    return logbook[logbook["year"].isin(periods["year"])].reset_index(drop=True)


def _by_species(days: pd.DataFrame) -> Tables:
    """A day's strategy is the species with the larger expected catch, even if it caught nothing."""
    target_kg = days["catch_kg"] * days["proportion"]
    which = np.where(days["proportion"].isna(), -1, days["proportion"] >= TARGET_DAY_SHARE)
    strategy = pd.array(["other", "target"], "str").take(which, allow_fill=True)
    return {
        "catch": days.assign(target_kg=target_kg, other_kg=days["catch_kg"] - target_kg),
        "strategies": days[["vessel", "date", "in_region"]].assign(strategy=strategy),
    }


def _predict(gam: SplitGam, x: pd.DataFrame, days: pd.DataFrame) -> tuple[np.ndarray, pd.DataFrame]:
    """Each day's share, and `split/covariance` by the delta method."""
    by_period = days.groupby(["year", "period"])
    period, stock_kg = (
        by_period.ngroup().to_numpy(),
        (days["catch_kg"] * days["in_region"]).to_numpy(),
    )
    shares, slopes = np.empty(len(x)), np.zeros((by_period.ngroups, gam.fitted.coefficients.size))
    for rows, design in gam.blocks(x):
        share = shares[rows] = expit(design @ gam.fitted.coefficients)
        amounts = stock_kg[rows] * share * (1 - share)
        slopes += totalling(period[rows], amounts, by_period.ngroups) @ design
    totals = np.bincount(period, stock_kg * shares, by_period.ngroups)
    slopes, keys = slopes[totals > 0] / totals[totals > 0, None], by_period.size().index[totals > 0]
    pairs = keys.to_frame(index=False).merge(
        keys.to_frame(index=False).add_prefix("other_"), "cross"
    )
    return shares, pairs.assign(covariance=(slopes @ gam.covariance @ slopes.T).ravel())


def _fit(gam: SplitGam) -> pd.DataFrame:
    count, edf = len(gam.samples.x), gam.fitted.edf.sum()
    row = {
        "smoothing": np.nan,
        "samples": count,
        "edf": edf,
        "deviance_explained": gam.deviance_explained,
        "gcv": count * gam.fitted.deviance / (count - edf) ** 2,
        "converged": True,
        "chosen": True,
    }
    return pd.DataFrame([row])


def _coefficients(gam: SplitGam) -> pd.DataFrame:
    table = pd.DataFrame({"term": gam.owners, "estimate": gam.fitted.coefficients})
    return table.assign(basis=table.groupby("term").cumcount())
