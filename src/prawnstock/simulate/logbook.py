"""A simulated logbook with a known truth, which follows an aggregated study."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import expit

from prawnstock.engine.fishery import Fishery
from prawnstock.errors import SettingsError
from prawnstock.numerics.units import KG_PER_T
from prawnstock.simulate.fleet import draw_days, make_vessels, open_dates
from prawnstock.simulate.grounds import draw_places, draw_shares, make_grid, relative_depth
from prawnstock.simulate.settings import Simulation
from prawnstock.simulate.surroundings import draw_climate, draw_market
from prawnstock.stocks.production import Forcing, Outcome, recruitment_multiplier, run, unit_stock

if TYPE_CHECKING:
    from prawnstock.simulate.bycatch import SimulatedBycatch
    from prawnstock.simulate.sized_stock import SimulatedStock


# Keeps the other species' catch finite on the rare day when the assessed one's share is tiny.
_SMALLEST_SHARE = 0.1


@dataclass(frozen=True)
class Template:
    """The aggregated study that a simulation follows."""

    fishery: Fishery
    index: pd.DataFrame
    annual: pd.DataFrame
    deviations: pd.DataFrame


@dataclass(frozen=True)
class Simulated:
    """Input files by name, and the truth behind them by year."""

    files: dict[str, pd.DataFrame]
    truth: pd.DataFrame
    stocks: "dict[str, SimulatedStock | SimulatedBycatch]" = field(default_factory=dict)
    """In a fishery of several species, each one's true population."""


def simulate(template: Template, settings: Simulation) -> Simulated:
    """Draw a fleet and its days, then fish the stock with them."""
    rng = np.random.default_rng(settings.seed)
    stock = _TrueStock(template, settings.k_t)
    grid = make_grid(settings)
    vessels = make_vessels(stock.years, settings.fleet, rng)
    days = _draw_effort(stock, template.annual, grid, vessels, settings, rng)
    fleet, catches, inside = settings.fleet, settings.catches, days["in_region"]

    def relative_mean(values: pd.Series) -> pd.Series:
        means = values[inside].groupby(days["year"]).mean().reindex(stock.years)
        return means / means[stock.base_year]

    chance = expit(catches.search_logit + sum(g.search_effect * days[g.name] for g in fleet.gear))
    harvest = days["hours"] ** fleet.hours_exponent * np.exp(
        fleet.swept_area_exponent * days["size"]
        + sum(g.harvest_effect * days[g.name] for g in fleet.gear)
    )
    # Swept area makes up whatever hours and devices leave of the template's fishing power.
    shortfall = (stock.fishing_power / relative_mean(chance * harvest)).fillna(1.0)
    stretch = vessels["year"].map(shortfall) ** (1 / fleet.swept_area_exponent)
    vessels["swept_area"] = (fleet.base_swept_area * np.exp(vessels["size"]) * stretch).round(1)
    harvest *= days["year"].map(shortfall) * np.exp(days["skill"])
    harvest /= (chance * harvest)[inside & (days["year"] == stock.base_year)].mean()

    local = np.exp(
        catches.depth_effect * relative_depth(days, settings) + catches.tide_effect * days["tide"]
    )
    year, period = days["row"].to_numpy(), days["period"].to_numpy() - 1
    luck = rng.lognormal(-(catches.day_sd**2) / 2, catches.day_sd, len(days))
    luck *= rng.random(len(days)) < chance
    fished = stock.catchability * harvest * local / local[inside].mean() * luck
    fished *= _period_noise(fished[inside], days, stock.availability.shape, settings, rng)[
        year, period
    ]
    fished_proportion = np.zeros(stock.availability.shape)
    np.add.at(fished_proportion, (year[inside], period[inside]), fished[inside])
    outcome = stock.run(fished_proportion=fished_proportion)
    # The floor may take a little less than was sought; the logbook records what was taken.
    taken_t = np.divide(
        outcome.catch_t,
        fished_proportion,
        out=np.array(outcome.available_t),
        where=fished_proportion > 0,
    )
    target_kg = KG_PER_T * fished * taken_t[year, period]

    share = draw_shares(days, settings, rng).clip(_SMALLEST_SHARE)
    logbook = days[["vessel", "date", "latitude", "longitude", "hours"]].assign(
        **{f"{settings.species.group}_kg": (target_kg / share).round().astype(int)}
    )
    truth = {
        "year": stock.years,
        "fishing_power": relative_mean(chance * harvest).to_numpy(),
        "spawning_biomass_t": np.asarray(outcome.spawning_t).sum(axis=1),
        "catch_t": np.asarray(outcome.catch_t).sum(axis=1),
    }
    files = {
        "logbook": logbook.sort_values(["date", "vessel"]),
        "vessels": vessels[["vessel", "year", "swept_area", *(gear.name for gear in fleet.gear)]],
        "species_samples": _draw_samples(grid, stock.years, settings, rng),
        "grid": grid,
    }
    if settings.climate:
        deviations = template.deviations.set_index("year")["deviation"]
        files |= draw_climate(deviations, stock.years[-1], settings.climate, rng)
    if settings.market:
        files |= draw_market(logbook[inside], f"{settings.species.group}_kg", settings.market, rng)
    return Simulated(files, pd.DataFrame(truth))


class _TrueStock:
    """The template's population, with its recruitment deviations taken as true."""

    def __init__(self, template: Template, k_t: float) -> None:
        fishery = template.fishery
        if not (
            fishery.assessment
            and fishery.biology
            and fishery.power
            and fishery.assessment.catchability
        ):
            raise SettingsError(
                "A simulation must follow a study that fixes assessment.catchability."
            )
        self.years = np.unique(template.index["year"])
        self.catchability, self.base_year = fishery.assessment.catchability, fishery.power.base_year
        self.fishing_power = template.index.groupby("year")["fishing_power"].first()
        self.availability = np.array(
            [fishery.assessment.availability_in(y) for y in self.years], float
        )
        self.catch_t, self.boat_days = (
            template.index.pivot(index="year", columns="period", values=name).to_numpy()
            for name in ("catch_t", "boat_days")
        )
        recruitment = fishery.assessment.recruitment
        deviations = (
            template.deviations.set_index("year")["deviation"].reindex(self.years).to_numpy()
        )
        by_year = np.nan_to_num(recruitment_multiplier(deviations, recruitment.sigma), nan=1.0)
        periods = np.arange(self.availability.shape[1]) + 1
        self._multiplier = np.where(np.isin(periods, recruitment.periods), by_year[:, None], 1.0)
        self._unfished = unit_stock(fishery.biology).scaled(k_t)

    def run(self, **fishing: np.ndarray) -> Outcome:
        return run(*self._unfished, Forcing(self._multiplier, self.availability, **fishing))[1]

    def effort(self) -> np.ndarray:
        """The template's boat days or, where it has none, the days that its catch would take."""
        available_t = np.asarray(self.run(catch_t=self.catch_t).available_t)
        rate = self.catchability * self.fishing_power.to_numpy()[:, None] * available_t
        implied = np.divide(self.catch_t, rate, out=np.zeros_like(rate), where=rate > 0)
        return np.where(np.isnan(self.boat_days), implied, self.boat_days).round().astype(int)


def _period_noise(
    fished: pd.Series,
    days: pd.DataFrame,
    shape: tuple[int, ...],
    settings: Simulation,
    rng: np.random.Generator,
) -> np.ndarray:
    """What a whole period's days share, with a median of 1 as the assessment assumes.

    It makes up what the days' own scatter leaves of the residual variance of the period's CPUE.
    """
    by_period = fished.groupby([days["row"], days["period"] - 1])
    scatter = ((by_period.sem() / by_period.mean()) ** 2).fillna(0).unstack(fill_value=0)
    scatter = scatter.reindex(index=range(shape[0]), columns=range(shape[1]), fill_value=0)
    return rng.lognormal(0, np.sqrt((settings.catches.residual_sd**2 - scatter.to_numpy()).clip(0)))


def _draw_effort(
    stock: _TrueStock,
    annual: pd.DataFrame,
    grid: pd.DataFrame,
    vessels: pd.DataFrame,
    settings: Simulation,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """Every boat day. Days outside the region are in proportion to the template's catch there."""
    effort = stock.effort()
    outside_share = (annual["all_areas_t"] / annual["catch_t"] - 1).fillna(0).clip(0, 1).to_numpy()
    home = grid["region"] == settings.grounds[0].region
    frames = []
    for row, year in enumerate(stock.years):
        dates, fleet = open_dates(year, settings), vessels[vessels["year"] == year]
        period_of = (dates.dt.month - 1) * effort.shape[1] // 12
        for period in np.flatnonzero(effort[row]):
            inside = effort[row, period]
            outside = round(inside * outside_share[row])
            days = draw_days(dates[period_of == period], fleet, inside + outside, settings, rng)
            places = pd.concat(
                [
                    draw_places(grid[home], inside, 1, settings, rng),
                    draw_places(grid[~home], outside, 1, settings, rng),
                ],
                ignore_index=True,
            )
            frames.append(
                days.join(places).assign(row=row, period=period + 1, in_region=days.index < inside)
            )
    return pd.concat(frames, ignore_index=True)


def _draw_samples(
    grid: pd.DataFrame, years: np.ndarray, settings: Simulation, rng: np.random.Generator
) -> pd.DataFrame:
    """Surveys range more widely than the fleet does, and work all year."""
    count = settings.mixing.samples
    dates = pd.date_range(f"{years[0]}-01-01", f"{years[-1]}-12-31")
    samples = draw_places(grid, count, 3, settings, rng).assign(
        date=np.sort(rng.choice(dates, count))
    )
    total_kg, share = rng.lognormal(np.log(12), 0.5, count), draw_shares(samples, settings, rng)
    masses = {
        f"{settings.species.target}_kg": (total_kg * share).round(2),
        f"{settings.species.other}_kg": (total_kg * (1 - share)).round(2),
    }
    return samples[["date", "latitude", "longitude"]].assign(**masses)
