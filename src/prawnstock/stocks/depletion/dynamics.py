"""A week of the banana prawn stock (eqs 31 and 32), and the rule that ends its season."""

import numpy as np
from numpy.typing import ArrayLike

from prawnstock.stocks.costs import RunningCosts
from prawnstock.stocks.depletion.settings import BananaSettings


def half_week_factors(settings: BananaSettings) -> np.ndarray:
    """What growth and natural mortality multiply the biomass by, in each half of each week."""
    growth = np.broadcast_to(settings.growth_per_week, len(settings.weeks))
    return np.exp(-0.5 * settings.natural_mortality_per_week) * (1 + 0.5 * growth)


def next_biomass(biomass_t: ArrayLike, catch_t: ArrayLike, factor: float) -> np.ndarray:
    """The catch is taken in the middle of the week."""
    return (np.multiply(biomass_t, factor) - np.asarray(catch_t)) * factor


def biomass_path(start_t: float, catch_t: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """At the start of each week, and at the end of the last."""
    path = [start_t]
    for caught, factor in zip(catch_t, factors, strict=True):
        path.append(float(next_biomass(path[-1], caught, factor)))
    return np.array(path)


def break_even_rate(
    price: ArrayLike, costs: RunningCosts, fuel_factor: ArrayLike = 1.0
) -> np.ndarray:
    """The kilograms that pay for a boat day; infinite if a kilogram does not pay for itself."""
    margin = costs.margin(np.asarray(price, float))
    per_day = costs.per_day(np.asarray(fuel_factor))
    return np.where(margin > 0, per_day / np.where(margin > 0, margin, 1), np.inf)


def trigger_rate(
    price: ArrayLike, settings: BananaSettings, fuel_factor: ArrayLike = 1.0
) -> np.ndarray:
    """In kilograms a boat day: as it is set, or else the rate that breaks even."""
    if settings.trigger.kg_per_day is not None:
        return np.full(np.shape(price), settings.trigger.kg_per_day)
    assert settings.economics
    return break_even_rate(price, settings.economics.costs, fuel_factor)


def is_under(catch_kg: ArrayLike, boat_days: ArrayLike, trigger_kg: ArrayLike) -> np.ndarray:
    """A rate that equals the trigger, but for rounding, is not under it. Nor is an idle week's."""
    fished = np.greater(boat_days, 0)
    rate = np.divide(catch_kg, np.where(fished, boat_days, 1))
    return fished & (rate < np.multiply(trigger_kg, 1 - 1e-12))
