"""A simulated banana prawn season, fished on the days that the main logbook leaves free."""

from typing import Literal

import numpy as np
import pandas as pd

from prawnstock.engine.settings.base import NotNegative, Positive, Section, Year
from prawnstock.numerics.units import KG_PER_T
from prawnstock.numerics.weeks import week_of
from prawnstock.simulate.logbook import Simulated
from prawnstock.stocks.depletion import (
    EFFORT_TERMS,
    Market,
    Seasons,
    half_week_factors,
    is_under,
    next_biomass,
    trigger_rate,
)
from prawnstock.stocks.depletion.settings import BananaSettings


class BananaTruth(Section):
    """Each `sd` is on the log scale, but for that of effort, which is in boat days."""

    seed: int
    first_year: Year
    season: BananaSettings
    mean_biomass_t: Positive
    biomass_sd: NotNegative
    catchability: Positive
    """At the mean biomass."""
    catchability_exponent: float
    """On the starting biomass."""
    catchability_sd: NotNegative
    rising_years: dict[Year, Positive] = {}
    """Years whose catchability climbs through the season, by this factor, to its usual level."""
    effort: dict[Literal["intercept", "biomass", "price_ratio", "late"], float]
    effort_sd: NotNegative
    week_sd: NotNegative
    day_sd: NotNegative
    price_per_kg: Positive
    at_catch_t: Positive
    flexibility: float
    price_sd: NotNegative
    other_price_per_kg: Positive
    other_price_sd: NotNegative


def simulate_banana(base: Simulated, truth: BananaTruth) -> dict[str, pd.DataFrame]:
    """The logbook and prices, and the truth by year, which no stage reads."""
    rng, vessels = np.random.default_rng(truth.seed), base.files["vessels"]
    fleets = vessels[vessels["year"] >= truth.first_year].groupby("year")["vessel"]
    count = fleets.ngroups
    relative = _luck(truth.biomass_sd, rng, count)
    q = truth.catchability * relative**truth.catchability_exponent
    seasons = Seasons(
        truth.season,
        truth.mean_biomass_t * relative,
        q * _luck(truth.catchability_sd, rng, count),
        truth.mean_biomass_t * relative.mean(),
        pd.Series(truth.effort)[EFFORT_TERMS].to_numpy(),
        np.inf,
        Market(truth.price_per_kg, truth.other_price_per_kg, truth.at_catch_t, truth.flexibility),
    )
    own, other = (_luck(sd, rng, count) for sd in (truth.price_sd, truth.other_price_sd))
    years = pd.DataFrame(
        {
            "year": list(fleets.groups),
            "biomass_t": seasons.biomass_t,
            "catchability": seasons.catchability,
            "price_per_kg": seasons.play(own, other).price_per_kg.round(2),
            "other_price_per_kg": (truth.other_price_per_kg * other).round(2),
        }
    ).set_index("year", drop=False)
    logbook = base.files["logbook"]
    busy = logbook.loc[logbook["date"].dt.year >= truth.first_year, ["vessel", "date"]]
    for year in truth.rising_years.keys() & fleets.groups:
        # The late prawns give less than the season that was played, and so sell dearer.
        trial = _fish(
            years.loc[year], _free_days(year, fleets.get_group(year), busy), seasons, truth, rng
        )
        catch_t = trial["banana_kg"].sum() / KG_PER_T
        years.loc[year, "price_per_kg"] = seasons.market.price(catch_t).round(2)
    days = pd.concat(
        _fish(years.loc[year], _free_days(year, fleet, busy), seasons, truth, rng)
        for year, fleet in fleets
    )
    years = years.reset_index(drop=True)
    return {
        "banana_logbook": days.sort_values(["date", "vessel"], ignore_index=True),
        "banana_prices": years[["year", "price_per_kg", "other_price_per_kg"]],
        "truth/banana": years[["year", "biomass_t", "catchability"]].round(
            {"biomass_t": 1, "catchability": 8}
        ),
    }


def _luck(sd: float, rng: np.random.Generator, count: int) -> np.ndarray:
    return rng.lognormal(-(sd**2) / 2, sd, count)


def _free_days(year: int, fleet: pd.Series, busy: pd.DataFrame) -> pd.DataFrame:
    dates = pd.date_range(f"{year}-01-01", f"{year}-12-31")
    every = pd.MultiIndex.from_product([fleet, dates], names=["vessel", "date"])
    taken = pd.MultiIndex.from_frame(busy[busy["date"].dt.year == year])
    return every[~every.isin(taken)].to_frame(index=False)


def _fish(
    year: pd.Series,
    free: pd.DataFrame,
    seasons: Seasons,
    truth: BananaTruth,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """What is logged is what is removed, and the trigger reads it."""
    settings, biomass_t, week_of_day = truth.season, year["biomass_t"], week_of(free["date"])
    ratio = year["other_price_per_kg"] / year["price_per_kg"]
    trigger_kg, closed_from = trigger_rate(year["price_per_kg"], settings), np.inf
    rise = truth.rising_years.get(int(year["year"]), 1) ** np.linspace(-1, 0, len(settings.weeks))
    logged = []
    for week, factor, q in zip(
        settings.weeks, half_week_factors(settings), year["catchability"] * rise, strict=True
    ):
        if week >= closed_from:
            break
        days = free[week_of_day == week]
        wanted = seasons.days_in(week, biomass_t, ratio) + rng.normal(0, truth.effort_sd)
        days = days.sample(int(np.clip(wanted.round(), 0, len(days))), random_state=rng)
        rate_kg = KG_PER_T * q * biomass_t * factor * _luck(truth.week_sd, rng, 1)
        catch_kg = (rate_kg * _luck(truth.day_sd, rng, len(days))).round().astype(int)
        logged.append(days.assign(banana_kg=catch_kg))
        if is_under(catch_kg.sum(), len(days), trigger_kg):
            closed_from = min(closed_from, week + settings.trigger.lag_weeks)
        biomass_t = max(float(next_biomass(biomass_t, catch_kg.sum() / KG_PER_T, factor)), 0)
    return pd.concat(logged)
