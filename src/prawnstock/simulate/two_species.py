"""A simulated fishery for two size-structured species, with surveys, tags and a bycatch."""

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from prawnstock.numerics.units import KG_PER_T
from prawnstock.numerics.weeks import week_of
from prawnstock.simulate.bycatch import SimulatedBycatch, simulate_bycatch
from prawnstock.simulate.fleet import by_year, make_vessels
from prawnstock.simulate.logbook import Simulated
from prawnstock.simulate.settings import TwoSpeciesFishery
from prawnstock.simulate.sized_stock import SimulatedStock
from prawnstock.stocks.size_structured import MONTH_OF_WEEK, WEEKS, known_of
from prawnstock.stocks.size_structured.settings import SizeStructuredSettings

_CELL = 0.1
# What the simulation knows of a cell, and the grid's file does not give.
_UNMAPPED = ["offshore", "muddiness", "area_number"]
# Of the beta distribution of a sample's composition.
_SAMPLE_PRECISION = 20


def simulate_two_species(settings: TwoSpeciesFishery, model: SizeStructuredSettings) -> Simulated:
    """`model` gives the biology that is taken as known. The first species lives deeper."""
    rng, fleet, names = np.random.default_rng(settings.seed), settings.fleet, list(settings.species)
    years = np.arange(settings.years.first, settings.years.last + 1)
    vessels, grid = make_vessels(years, fleet, rng), _grid(settings)
    vessels["power"] = np.exp(
        fleet.swept_area_exponent * vessels["size"]
        + sum(g.harvest_effect * vessels[g.name] for g in fleet.gear)
    )
    days = pd.concat(
        [_draw_days(year, own, grid, settings, rng) for year, own in vessels.groupby("year")],
        ignore_index=True,
    )
    power = days.groupby("year")["power"].mean()
    power, days["effort"] = (
        power / power[settings.base_year],
        days["power"] / power[settings.base_year] * np.exp(days["skill"]),
    )
    cell = (
        days["year"].to_numpy() - years[0],
        days["week"].to_numpy() - 1,
        days["strategy"].to_numpy(),
    )
    effort = np.zeros((years.size, WEEKS, 2))
    np.add.at(effort, cell, days["effort"])

    stocks = {
        name: SimulatedStock(
            name,
            true,
            known_of(model.species[name], model, names),
            years,
            effort * rng.lognormal(0, settings.week_sd, effort.shape),
            rng,
        )
        for name, true in settings.species.items()
    }
    # Tonnes for a unit of each strategy's effort, by (species, year, week, strategy).
    rates = np.array([s.catchable_t[..., None] * s.known.catchability for s in stocks.values()])
    caught = sum(
        np.divide(s.catch_t, effort, out=0 * effort, where=effort > 0) for s in stocks.values()
    )

    luck = rng.lognormal(-(settings.day_sd**2) / 2, settings.day_sd, len(days))
    logged_kg = KG_PER_T * caught[cell] * days["effort"] * luck  # type: ignore[index]
    catches = {f"{settings.group}_kg": logged_kg.round().astype(int).to_numpy()}
    truth = {"year": years, "fishing_power": power.to_numpy()}
    for name, stock in stocks.items():
        truth |= {
            f"{name}_recruits_millions": stock.recruits[: years.size],
            f"{name}_spawners_millions": stock.spawners,
            f"{name}_catch_t": np.asarray(stock.catch_t).sum(axis=(1, 2)),
        }
    bycatch = {
        name: simulate_bycatch(true, days, settings, rng) for name, true in settings.bycatch.items()
    }
    group_of = {name: group for group, pair in settings.bycatch_groups.items() for name in pair}
    for name, own in bycatch.items():
        column = f"{group_of.get(name, name)}_kg"
        catches[column] = catches.get(column, 0) + own.catch_kg
        truth |= {
            f"{name}_biomass_t": own.biomass_t[:-1].sum(axis=1),
            f"{name}_catch_t": np.bincount(cell[0], own.catch_kg) / KG_PER_T,
        }

    files = {
        "logbook": days[["vessel", "date", "latitude", "longitude", "hours"]]
        .assign(**catches)
        .sort_values(["date", "vessel"]),
        "vessels": vessels[["vessel", "year", *(g.name for g in fleet.gear)]].assign(
            swept_area=(fleet.base_swept_area * np.exp(vessels["size"])).round(2)
        ),
        "grid": grid.drop(columns=_UNMAPPED),
        "species_samples": _sample_main_group(
            grid, years, logit(rates[0] / rates.sum(axis=0)), settings, rng
        ),
        "surveys": pd.concat(stock.surveys() for stock in stocks.values()),
        "lengths": pd.concat(
            stock.lengths(model.survey_weeks, settings.sampling, rng) for stock in stocks.values()
        ),
        "tags": pd.concat(stock.tags(settings.sampling.tags, rng) for stock in stocks.values()),
        "accounts": pd.DataFrame(settings.accounts),
    }
    if settings.bycatch_groups:
        files["bycatch_samples"] = pd.concat(
            _sample_bycatch(grid, years, {name: bycatch[name] for name in pair}, settings, rng)
            for pair in settings.bycatch_groups.values()
        )
    return Simulated(files, pd.DataFrame(truth), {**stocks, **bycatch})


def _grid(settings: TwoSpeciesFishery) -> pd.DataFrame:
    """The areas lie side by side along one coast."""
    ground = settings.ground
    axes = [
        np.arange(low + _CELL / 2, high, _CELL).round(2)
        for low, high in (ground.latitude, ground.longitude)
    ]
    cells = pd.MultiIndex.from_product(axes, names=["latitude", "longitude"]).to_frame(index=False)
    offshore = (cells["latitude"] - ground.latitude[0]) / np.ptp(ground.latitude)
    along = (cells["longitude"] - ground.longitude[0]) / np.ptp(ground.longitude)
    offshore = (offshore + 0.05 * np.sin(5 * cells["longitude"])).clip(0, 1)
    area_number = (along * len(settings.areas)).astype(int)
    muddiness = np.sin(3 * cells["longitude"])
    return cells.assign(
        region=ground.region,
        area=np.array(list(settings.areas))[area_number],
        depth=(10 + 40 * offshore).round(1),
        mud=(40 + 30 * offshore + 15 * muddiness).round(1),
        distance_from_coast=(111 * (cells["latitude"] - ground.latitude[0])).round(1),
        distance_along_coast=(111 * (cells["longitude"] - ground.longitude[0])).round(1),
        offshore=offshore,
        muddiness=muddiness,
        area_number=area_number,
    )


def _scatter(cells: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    cells = cells.reset_index(drop=True)
    cells[["latitude", "longitude"]] = (
        cells[["latitude", "longitude"]] + rng.uniform(-0.045, 0.045, (len(cells), 2))
    ).round(3)
    return cells


def _draw_days(
    year: int,
    vessels: pd.DataFrame,
    grid: pd.DataFrame,
    settings: TwoSpeciesFishery,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """The first strategy fishes the outer third of the ground, and the second the inner third."""
    dates = pd.Series(pd.date_range(f"{year}-01-01", f"{year}-12-31"))
    week = week_of(dates).to_numpy()
    spans = settings.open_weeks[max(first for first in settings.open_weeks if first <= year)]
    is_open = np.any([(week >= first) & (week <= last) for first, last in spans], axis=0)
    wanted = np.array(
        [
            np.array(true.monthly_effort)[MONTH_OF_WEEK[week - 1]] * is_open
            for true in settings.species.values()
        ],
        float,
    )
    wanted *= np.array(
        [[by_year(true.boat_days, np.array(year))] for true in settings.species.values()]
    ) / wanted.sum(axis=1, keepdims=True)
    weights = np.outer(wanted.sum(axis=0), rng.gamma(8.0, size=len(vessels))).ravel()
    chosen = rng.choice(weights.size, round(wanted.sum()), replace=False, p=weights / weights.sum())
    date, vessel = np.divmod(chosen, len(vessels))
    strategy, cells = (
        rng.random(date.size) > wanted[0, date] / wanted[:, date].sum(axis=0),
        np.empty(date.size, int),
    )
    for inshore, ground in enumerate([grid["offshore"] > 2 / 3, grid["offshore"] < 1 / 3]):
        shares = ground * grid["area"].map(settings.areas)
        cells[strategy == inshore] = rng.choice(
            len(grid), (strategy == inshore).sum(), p=shares / shares.sum()
        )
    hours = rng.normal(
        by_year(settings.fleet.mean_hours, np.array(year)), settings.fleet.hours_sd, date.size
    )
    days = vessels.iloc[vessel][["vessel", "year", "power", "skill"]].reset_index(drop=True)
    days = days.assign(
        date=dates.to_numpy()[date],
        week=week[date],
        strategy=strategy.astype(int),
        hours=hours.round(1),
    )
    return days.join(_scatter(grid.iloc[cells][["latitude", "longitude", *_UNMAPPED]], rng))


def _sample_main_group(
    grid: pd.DataFrame,
    years: np.ndarray,
    logits: np.ndarray,
    settings: TwoSpeciesFishery,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """The mix is that of each strategy's ground in that week, and shades from one to the other."""
    places = _sampled_places(grid, years, settings.sampling.species_samples, rng)
    outer, inner = logits[places["date"].dt.year - years[0], week_of(places["date"]) - 1].T
    mean = expit(inner + (outer - inner) * (3 * places["offshore"] - 1).clip(0, 1))
    return _sorted_samples(places, list(settings.species), mean, 1.0, rng)


def _sample_bycatch(
    grid: pd.DataFrame,
    years: np.ndarray,
    pair: dict[str, SimulatedBycatch],
    settings: TwoSpeciesFishery,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """A sample is heavier where the group is denser."""
    places = _sampled_places(grid, years, settings.sampling.species_samples, rng)
    first, second = (stock.expected_rate(places) for stock in pair.values())
    both = first + second
    return _sorted_samples(places, list(pair), first / both, both / both.mean(), rng)


def _sampled_places(
    grid: pd.DataFrame, years: np.ndarray, count: int, rng: np.random.Generator
) -> pd.DataFrame:
    dates = np.sort(rng.choice(pd.date_range(f"{years[0]}-01-01", f"{years[-1]}-12-31"), count))
    return _scatter(grid.sample(count, replace=True, random_state=rng), rng).assign(date=dates)


def _sorted_samples(
    places: pd.DataFrame,
    names: list[str],
    mean_share: np.ndarray,
    relative_mass: np.ndarray | float,
    rng: np.random.Generator,
) -> pd.DataFrame:
    share = rng.beta(_SAMPLE_PRECISION * mean_share, _SAMPLE_PRECISION * (1 - mean_share))
    total_kg = relative_mass * rng.lognormal(np.log(12), 0.5, len(places))
    masses = {
        f"{name}_kg": (total_kg * own).round(2)
        for name, own in zip(names, (share, 1 - share), strict=True)
    }
    return places[["date", "latitude", "longitude"]].assign(**masses)
