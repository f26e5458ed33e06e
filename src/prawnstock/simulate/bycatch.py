"""A simulated bycatch species: a Schaefer stock in each area, spread unevenly over the ground."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from prawnstock.numerics.units import DAYS_PER_YEAR, KG_PER_T
from prawnstock.simulate.settings import TrueBycatch, TwoSpeciesFishery

_SMALLEST_DEPLETION = 0.01


@dataclass(frozen=True)
class SimulatedBycatch:
    """Areas are in the order of the settings, and strategies in that of the two main species."""

    true: TrueBycatch
    years: np.ndarray
    biomass_t: np.ndarray
    """(year, area): at the start of each year, and of the year after the last."""
    catchability: np.ndarray
    """(area, strategy): for a day of standardised effort, as it is spread in the last seasons."""
    catch_kg: np.ndarray
    """Of each boat day."""
    ground_catchability: np.ndarray
    """Of each strategy's ground, where the habitat is 1."""
    effort: np.ndarray
    """(year, area, strategy), standardised."""

    @property
    def k_t(self) -> np.ndarray:
        return np.array(self.true.k_t, float)

    @property
    def r(self) -> float:
        return self.true.r

    def expected_rate(self, places: pd.DataFrame) -> np.ndarray:
        """Tonnes a day in any cell on any date. It shades from one ground's to the other's."""
        outer, inner = self.ground_catchability
        outward = (3 * places["offshore"].to_numpy() - 1).clip(0, 1)
        biomass_t = self.biomass_t[places["date"].dt.year - self.years[0], places["area_number"]]
        return biomass_t * inner * (outer / inner) ** outward * _habitat(self.true, places)


def _habitat(true: TrueBycatch, places: pd.DataFrame) -> np.ndarray:
    """Relative density: by sediment, and by a movement offshore and back within the year."""
    season = np.cos(2 * np.pi * (places["date"].dt.day_of_year - true.offshore_day) / DAYS_PER_YEAR)
    offshore = true.migration * season * (2 * places["offshore"] - 1)
    return np.exp(true.mud_effect * places["muddiness"] + offshore).to_numpy()


def simulate_bycatch(
    true: TrueBycatch, days: pd.DataFrame, settings: TwoSpeciesFishery, rng: np.random.Generator
) -> SimulatedBycatch:
    """Jarrett et al. (2023), factsheet 2, eqs 19 and 20. Each stock loses just what is logged."""
    years, k_t = np.arange(settings.years.first, settings.years.last + 1), np.array(true.k_t, float)
    area, strategy, effort = (days[c].to_numpy() for c in ("area_number", "strategy", "effort"))
    year = days["year"].to_numpy() - years[0]
    errors = [
        (
            rng.lognormal(0, true.observation_sd, (k_t.size, 2)),
            rng.lognormal(0, true.process_sd, k_t.size),
        )
        for _ in years
    ]
    observation, process = map(np.array, zip(*errors, strict=True))
    luck = rng.lognormal(-(settings.day_sd**2) / 2, settings.day_sd, len(days))

    # Over all of a strategy's days, its catchability is that of the settings.
    habitat = _habitat(true, days)
    of_grounds = np.array(true.catchability) * np.bincount(strategy, effort)
    of_grounds /= np.bincount(strategy, effort * habitat)
    expected = of_grounds[strategy] * habitat * effort
    taken = expected * observation[year, area, strategy] * luck

    biomass_t, catch_kg = [k_t], np.zeros(len(days), int)
    for i in range(years.size):
        now, own = biomass_t[-1], year == i
        catch_kg[own] = (KG_PER_T * taken[own] * now[area[own]]).round()
        catch_t = np.bincount(area[own], catch_kg[own], k_t.size) / KG_PER_T
        left = now + true.r * now * (1 - now / k_t) - catch_t
        biomass_t.append(left.clip(min=_SMALLEST_DEPLETION * k_t) * process[i])

    recent = years[year] >= max(first for first in settings.open_weeks if first <= years[-1])
    sums = np.zeros((2, k_t.size, 2))
    for total, amounts in zip(sums, (expected, effort), strict=True):
        np.add.at(total, (area[recent], strategy[recent]), amounts[recent])
    by_year = np.zeros(observation.shape)
    np.add.at(by_year, (year, area, strategy), effort)
    return SimulatedBycatch(
        true, years, np.array(biomass_t), sums[0] / sums[1], catch_kg, of_grounds, by_year
    )
