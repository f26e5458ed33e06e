"""The stratified mean of one survey and species, by region and overall."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from prawnstock.index.surveys.settings import SurveyIndexSettings


class Means(NamedTuple):
    """Mean densities, by year and, where there is a second axis, by part of the area."""

    mean: np.ndarray
    """NaN where there is none."""
    variance: np.ndarray
    """Of the mean."""
    freedom: np.ndarray
    """The variance's degrees of freedom."""
    sampled: np.ndarray
    """The share of the area whose trawls the mean rests on."""


def stratum_means(trawls: pd.DataFrame, min_years: int) -> pd.DataFrame:
    """By stratum and year, from each trawl's `density`.

    A lone trawl takes its stratum's variance in other years, scaled to this year's abundance.
    Failing that, it takes its own square times the ratio of variance to mean square in the strata
    that have several, which is unbiased if they share a CV, but small when its catch is.
    """
    by_stratum = trawls.assign(square=trawls["density"] ** 2).groupby(["year", "stratum"])
    means = by_stratum["density"].agg(trawls="size", density="mean", variance="var")
    square, freedom = by_stratum["square"].mean(), means["trawls"] - 1
    pooled = (freedom * square).sum()
    ratio = (freedom * means["variance"]).sum() / pooled if pooled else np.nan
    variance = means["variance"].fillna(ratio * square).mask(square == 0, 0.0)
    if len(lone := means.index[freedom == 0]):
        density, measured = (means[column].unstack() for column in ("density", "variance"))
        for year, stratum in lone:
            rest, own = density.drop(columns=stratum), measured[stratum].dropna()
            then, now = _shared_totals(rest.loc[own.index].to_numpy(), rest.loc[year].to_numpy())
            if (usable := then > 0).sum() >= min_years and (own * now)[usable].any():
                variance[year, stratum] = (own * now**2)[usable].sum() / (then**2).sum()
                freedom[year, stratum] = usable.sum()
    se = np.sqrt(variance / means["trawls"])
    return means[["trawls", "density"]].assign(se=se, freedom=freedom.clip(lower=1)).reset_index()


def stratified(
    means: pd.DataFrame, strata: pd.DataFrame, years: np.ndarray, settings: SurveyIndexSettings
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The overall and the regional indices, from `stratum_means` and each stratum's area."""
    density, se, freedom, trawls = (
        means.pivot(index="year", columns="stratum", values=column)
        .reindex(index=years, columns=strata.index)
        .to_numpy(float)
        for column in ("density", "se", "freedom", "trawls")
    )
    parts = Means(density, se**2, freedom, np.isfinite(density) * 1.0)
    areas, regions, tables, barren = [], [], [], np.zeros(len(years), bool)
    for region in np.unique(strata["region"]):
        inside = (strata["region"] == region).to_numpy()
        area = strata["area_km2"].to_numpy()[inside]
        found = combined(Means(*(values[:, inside] for values in parts)), area, settings)
        tables.append(_table(found, years, trawls[:, inside], settings).assign(region=region))
        areas.append(area.sum())
        regions.append(found)
        own = density[:, inside]
        barren |= np.isnan(found.mean) & (own == 0).any(axis=1) & ~(own > 0).any(axis=1)
    by_region = Means(*(np.column_stack(values) for values in zip(*regions, strict=True)))
    whole = combined(by_region, np.array(areas), settings)
    # To fill a region whose trawls caught nothing from the others would raise the index.
    whole.mean[barren] = np.nan
    return _table(whole, years, trawls, settings), pd.concat(tables)


def combined(parts: Means, area: np.ndarray, settings: SurveyIndexSettings) -> Means:
    """The area-weighted mean of the parts, with Satterthwaite's degrees of freedom."""
    weights = area / area.sum()
    shares, rows = parts.mean * weights, []
    for year, own in enumerate(shares):
        seen = np.isfinite(own)
        mean, freedom = own[seen].sum(), parts.freedom[year, seen]
        variances = (parts.variance[year] * weights**2)[seen]
        sampled = 1 - weights @ (1 - np.where(seen, parts.sampled[year], 0))
        if not seen.all():
            guesses, trust = _guesses(shares, year)
            # A ratio to no catch would give the gap an exact 0, however rich it usually is.
            blind = not mean and np.nansum(shares[:, ~seen]) > 0
            if blind or guesses.size < settings.min_reference_years:
                rows.append((np.nan, np.nan, np.nan, sampled))
                continue
            raised = 1 + trust @ guesses / mean if mean else 1.0
            prediction = np.cov(guesses, aweights=trust) * (1 + trust @ trust)
            mean, variances = mean * raised, np.append(variances * raised**2, prediction)
            freedom = np.append(freedom, guesses.size - 1)
        total = variances.sum()
        rows.append(
            (mean, total, total**2 / (variances**2 / freedom).sum() if total else 1, sampled)
        )
    return Means(*np.array(rows, float).T)


def _guesses(shares: np.ndarray, year: int) -> tuple[np.ndarray, np.ndarray]:
    """What a year's unsampled parts held, by each other year that sampled them all; and weights.

    Each is what they held then, moved as the parts that both years sampled have moved. The
    weights make their mean a ratio of sums, which a year with a small catch cannot upset.
    """
    unseen = np.isnan(shares[year])
    others = shares[np.isfinite(shares[:, unseen]).all(axis=1)]
    then, now = _shared_totals(others, shares[year])
    held, then, now = (own[then > 0] for own in (others[:, unseen].sum(axis=1), then, now))
    return held * now / then, then / then.sum()


def _shared_totals(others: np.ndarray, year: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each other year, its total and this year's, over the parts that both sampled."""
    both = np.isfinite(others) & np.isfinite(year)
    return np.where(both, others, 0).sum(axis=1), np.where(both, year, 0).sum(axis=1)


def _table(
    found: Means, years: np.ndarray, trawls: np.ndarray, settings: SurveyIndexSettings
) -> pd.DataFrame:
    """The interval is lognormal. An index of 0 has no error that the trawls could measure."""
    sampled = found.sampled.round(9).clip(min=0)
    index = np.where(1 - sampled <= settings.max_unsampled_share + 1e-9, found.mean, np.nan)
    se = np.where(index > 0, np.sqrt(found.variance), np.nan)
    cv = se / index
    t = special.stdtrit(found.freedom, (1 + settings.interval_level) / 2)
    reach = np.exp(t * np.sqrt(np.log1p(cv**2)))
    return pd.DataFrame(
        {
            "year": years,
            "index": index,
            "se": se,
            "cv": cv,
            "lower": index / reach,
            "upper": index * reach,
            "trawls": np.nansum(trawls, axis=1),
            "sampled_share": sampled,
        }
    )
