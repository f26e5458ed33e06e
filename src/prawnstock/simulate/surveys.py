"""Simulated survey trawls, whose expected indices are those of a simulated fishery."""

from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field

from prawnstock.engine.settings.base import Name, NotNegative, Positive, Proportion, Section, Year
from prawnstock.engine.settings.counts import Searches
from prawnstock.simulate.logbook import Simulated

_KM_PER_DEGREE, _CELL = 111.2, 0.1


class Spread(Section):
    """Where a species lives."""

    regions: dict[str, Positive]
    """Relative density, by the grid's `area`."""
    depths: list[Positive]
    """The same for each band of depth."""
    mean_index: dict[str, Positive] = {}
    """By survey, for a bycatch: prawns a hectare at its mean biomass."""


class Shortfall(Section):
    """Strata that had fewer trawls than planned."""

    survey: str
    year: Year
    strata: list[str]
    trawls: Searches = Field(ge=0)


class SurveyTruth(Section):
    """config/simulations/<example>/surveys.yaml."""

    seed: int
    regions: dict[str, list[str]]
    """Those that each survey visits."""
    depths: list[Name]
    """Bands with equal numbers of cells, from the shallowest."""
    trawls_a_stratum: Annotated[Searches, Field(ge=1)]
    swept_ha: Positive
    trawl_cv: Positive
    """Of the density that the trawls of one stratum meet."""
    region_sd: NotNegative
    """Of a region's log share of the stock, from survey to survey."""
    subsample_above: Positive
    """A larger catch of a species is subsampled."""
    subsample: Proportion
    species: dict[Name, Spread]
    shortfalls: list[Shortfall] = []


def simulate_surveys(base: Simulated, truth: SurveyTruth) -> dict[str, pd.DataFrame]:
    """A species that a trawl did not catch has no row."""
    rng, grid = np.random.default_rng(truth.seed), base.files["grid"]
    band = pd.qcut(grid["depth"], len(truth.depths), labels=False)
    grid = grid.assign(
        band=band,
        stratum=grid["area"] + "_" + np.array(truth.depths)[band],
        km2=(_KM_PER_DEGREE * _CELL) ** 2 * np.cos(np.radians(grid["latitude"])),
    )
    strata = grid.groupby("stratum").agg(
        region=("area", "first"), band=("band", "first"), area_km2=("km2", "sum")
    )
    strata["area_km2"] = strata["area_km2"].round()
    frames = {survey: strata[strata["region"].isin(own)] for survey, own in truth.regions.items()}
    cells, found = grid.groupby("stratum").indices, []
    for (survey, year), levels in expected_indices(base, truth).iterrows():
        frame = frames[survey]
        planned = pd.Series(truth.trawls_a_stratum, frame.index)
        for short in truth.shortfalls:
            if (short.survey, short.year) == (survey, year):
                planned[short.strata] = short.trawls
        places = grid.iloc[np.concatenate([rng.choice(cells[s], n) for s, n in planned.items()])]
        count = len(places)
        position = places[["latitude", "longitude"]] + rng.uniform(-0.45, 0.45, (count, 2)) * _CELL
        trawls = places[["stratum"]].assign(
            survey=survey,
            year=year,
            trawl=np.arange(count) + 1,
            **position.round(3),
            swept_ha=(truth.swept_ha * rng.lognormal(0, 0.1, count)).round(2),
        )
        for name, level in levels.items():
            density = level * _pattern(frame, truth.species[name], truth.region_sd, rng)
            luck = rng.gamma(truth.trawl_cv**-2, truth.trawl_cv**2, count)
            caught = rng.poisson(trawls["stratum"].map(density) * trawls["swept_ha"] * luck)
            share = np.where(caught > truth.subsample_above, truth.subsample, 1.0)
            found.append(
                trawls.assign(species=name, count=rng.binomial(caught, share), subsample=share)
            )
    key = ["survey", "year", "trawl"]
    rows = pd.concat(found, ignore_index=True).sort_values(key, kind="stable")
    empty = (rows.groupby(key)["count"].transform("sum") == 0) & ~rows.duplicated(key)
    listed = pd.concat(frame.assign(survey=survey) for survey, frame in frames.items())
    return {
        "survey_trawls": rows.loc[(rows["count"] > 0) | empty, [*key, *rows.columns.drop(key)]],
        "survey_strata": listed.reset_index()[["survey", "stratum", "region", "area_km2"]],
    }


def expected_indices(base: Simulated, truth: SurveyTruth) -> pd.DataFrame:
    """By survey and year, each species' true prawns a hectare. A bycatch follows its biomass."""
    levels = base.files["surveys"].pivot(
        index=["survey", "year"], columns="species", values="index"
    )
    for name, spread in truth.species.items():
        if spread.mean_index:
            biomass = base.truth.set_index("year")[f"{name}_biomass_t"]
            own = pd.Series([biomass.asof(year) for _, year in levels.index], levels.index)
            scale = [spread.mean_index[survey] for survey, _ in levels.index]
            levels[name] = own / own.mean() * scale
    return levels[list(truth.species)]


def _pattern(
    strata: pd.DataFrame, spread: Spread, region_sd: float, rng: np.random.Generator
) -> pd.Series:
    """Each stratum's density over the mean of the survey's area."""
    regions = {name: usual * rng.lognormal(0, region_sd) for name, usual in spread.regions.items()}
    relative = strata["region"].map(regions) * np.array(spread.depths)[strata["band"]]
    return relative / np.average(relative, weights=strata["area_km2"])
