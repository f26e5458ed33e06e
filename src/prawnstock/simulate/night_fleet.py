"""A simulated night fishery on a delay-difference stock, whose CPUE follows a given series."""

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd

from prawnstock.errors import SettingsError
from prawnstock.index.power import luminance
from prawnstock.numerics.units import KG_PER_T, WEEKS_PER_YEAR
from prawnstock.simulate.fittings import fit_out
from prawnstock.simulate.fleet import by_year, make_vessels
from prawnstock.simulate.logbook import Simulated
from prawnstock.simulate.settings import Monitoring, NightFishery
from prawnstock.stocks.delay_difference import (
    Life,
    Period,
    Survivors,
    equilibrium,
    season_of,
    seasonal_shares,
    step,
)

_FULL_NIGHT_HOURS = 12.0


def simulate_night_fishery(settings: NightFishery) -> Simulated:
    """Each year's recruitment is whatever gives that year's CPUE, under that year's effort."""
    rng, fleet = np.random.default_rng(settings.seed), settings.fleet
    years = np.arange(min(settings.boat_days), max(settings.boat_days) + 1)
    vessels = make_vessels(years, fleet, rng)
    fitted, effect = fit_out(vessels, settings.fittings, rng)
    vessels["power"] = np.exp(
        effect
        + fleet.swept_area_exponent * vessels["size"]
        + sum(g.harvest_effect * vessels[g.name] for g in fleet.gear)
    )
    days = pd.concat(
        [_draw_nights(year, own, settings, rng) for year, own in vessels.groupby("year")],
        ignore_index=True,
    )
    power = days.groupby("year")["power"].mean()
    part_night = rng.random(len(days)) < settings.part_night_share
    days["hours"] = np.where(
        part_night, rng.uniform(3, 8, len(days)), rng.uniform(10.5, 13, len(days))
    ).round(1)
    local = np.exp(
        days["skill"]
        + settings.luminance_effect * luminance(days["date"])
        + settings.north_effect * (days["zone"] == "north")
    )
    local *= np.where(part_night, days["hours"] / _FULL_NIGHT_HOURS, 1.0)
    days["effort"] = days["power"] / power[settings.base_year] * local / local.mean()

    month = days["date"].dt.month.to_numpy() - 1
    effort = np.zeros((years.size, 12))
    np.add.at(effort, (days["year"] - years[0], month), days["effort"])
    noise = rng.lognormal(0, settings.month_sd, effort.shape)
    recruits, biomass_t, starting_t = _follow(
        effort * noise, effort, by_year(settings.cpue_kg, years) / KG_PER_T, settings
    )
    rate_kg = KG_PER_T * settings.catchability * (biomass_t * noise)[days["year"] - years[0], month]
    luck = rng.lognormal(-(settings.day_sd**2) / 2, settings.day_sd, (2, len(days)))
    days["tiger_kg"] = (rate_kg * days["effort"] * luck[0]).round().astype(int)
    days["endeavour_kg"] = (
        (by_year(settings.other_cpue_kg, days["year"]) * luck[1]).round().astype(int)
    )

    # Vessels with a low draw kept logbooks first, and those with a low second draw were surveyed.
    draws = pd.DataFrame(rng.random((vessels["vessel"].nunique(), 2)), vessels["vessel"].unique())
    logged = days["vessel"].map(draws[0]).groupby(days["year"]).rank(
        method="min", pct=True
    ) <= by_year(settings.logged_share, days["year"])
    coverage = logged.groupby(days["year"]).mean()
    last_year = vessels.groupby("vessel")["year"].transform("max")
    surveyed = vessels[
        vessels["vessel"].map(draws[1]) < by_year(settings.surveyed_share, last_year)
    ]
    files = {
        "logbook": days.loc[
            logged, ["vessel", "date", "latitude", "longitude", "hours", "tiger_kg", "endeavour_kg"]
        ].sort_values(["date", "vessel"]),
        "vessels": surveyed[["vessel", "year", *(g.name for g in fleet.gear)]]
        .assign(horsepower=(fleet.base_swept_area * np.exp(surveyed["size"])).round())
        .join(fitted),
        "grid": _grid(settings),
        "coverage": coverage[coverage < 1].round(4).reset_index(name="coverage"),
    }
    if settings.monitoring:
        files["positions"] = _positions(days, settings.monitoring, rng)
    truth = {
        "year": years,
        "fishing_power": (power / power[settings.base_year]).to_numpy(),
        "recruits_millions": recruits,
        "biomass_t": biomass_t.mean(axis=1),
        "biomass_at_start_t": starting_t.mean(axis=1),
        "catch_t": days.groupby("year")["tiger_kg"].sum().to_numpy() / KG_PER_T,
    }
    return Simulated(files, pd.DataFrame(truth))


def _positions(
    days: pd.DataFrame, monitoring: Monitoring, rng: np.random.Generator
) -> pd.DataFrame:
    """An idle night follows one that was fished, in the same place."""
    fished = days.loc[
        days["year"] >= monitoring.first_year, ["vessel", "date", "latitude", "longitude"]
    ]
    after = fished.assign(date=fished["date"] + pd.Timedelta(days=1))
    free = pd.concat([fished, after]).drop_duplicates(["vessel", "date"]).iloc[len(fished) :]
    count = min(len(free), round(monitoring.idle_share * len(fished)))
    return pd.concat([fished, free.sample(count, random_state=rng)]).sort_values(["date", "vessel"])


def _grid(settings: NightFishery) -> pd.DataFrame:
    ground = settings.ground
    axes = [
        np.arange(low + 0.05, high, 0.1).round(2)
        for low, high in (ground.latitude, ground.longitude)
    ]
    cells = pd.MultiIndex.from_product(axes, names=["latitude", "longitude"]).to_frame(index=False)
    return cells.assign(
        region=ground.region, zone=np.where(cells["latitude"] > settings.north_of, "north", "south")
    )


def _draw_nights(
    year: int, vessels: pd.DataFrame, settings: NightFishery, rng: np.random.Generator
) -> pd.DataFrame:
    dates = pd.date_range(f"{year}-01-01", f"{year}-12-31")
    weights = np.outer(
        np.array(settings.monthly_effort)[dates.month - 1], rng.gamma(6.0, size=len(vessels))
    ).ravel()
    count = round(float(by_year(settings.boat_days, np.array(year))))
    date, vessel = np.divmod(
        rng.choice(weights.size, count, replace=False, p=weights / weights.sum()), len(vessels)
    )
    places = _grid(settings).sample(count, replace=True, random_state=rng, ignore_index=True)
    places[["latitude", "longitude"]] = (
        places[["latitude", "longitude"]] + rng.uniform(-0.045, 0.045, (count, 2))
    ).round(2)
    return vessels.iloc[vessel].reset_index(drop=True).assign(date=dates[date]).join(places)


def _follow(
    fishing: np.ndarray, effort: np.ndarray, cpue_t: np.ndarray, settings: NightFishery
) -> tuple[np.ndarray, ...]:
    """Recruits by year, and mean and starting biomass by month. CPUE is linear in recruits."""
    biology = settings.biology
    life = Life(
        biology.rho, biology.recruit_g, biology.week_before_g, biology.natural_mortality_per_week
    ).over(WEEKS_PER_YEAR / 12)
    shares = seasonal_shares(
        season_of(settings.recruitment_peak, settings.recruitment_concentration), 12
    )

    @jax.jit
    def one_year(left: Survivors, recruits: float, f: jax.Array) -> tuple[Survivors, Period]:
        return jax.lax.scan(
            lambda state, now: step(life, state, now[0], now[1], "effort"),
            left,
            (recruits * shares, f),
        )

    unit = Survivors(
        *(part[-1] for part in equilibrium(life, shares, jnp.full(12, np.exp(-life.mortality))))
    )
    left, found = None, []
    for f, weights, wanted in zip(settings.catchability * fishing, effort, cpue_t, strict=True):

        def start(recruits: float, left: Survivors | None = left) -> Survivors:
            return Survivors(*(recruits * part for part in unit)) if left is None else left

        none, one = (
            settings.catchability
            * np.average(one_year(start(r), r, f)[1].mean_biomass_t, weights=weights)
            for r in (0.0, 1.0)
        )
        recruits = float((wanted - none) / (one - none))
        if recruits <= 0:
            raise SettingsError("cpue_kg falls faster than the stock can, even with no recruits.")
        left, periods = one_year(start(recruits), recruits, f)
        found.append((recruits, periods.mean_biomass_t, periods.biomass_t))
    return tuple(map(np.array, zip(*found, strict=True)))
