"""What the last digits of a catch tell of its unit."""

import numpy as np

from prawnstock.inputs.ingest.quantities import KG_PER

POUNDS = 1 / KG_PER["lb"]
# The masses in kg that are usual for a carton, and so for the steps in which a catch is logged.
CARTONS_KG = (25, 20, 15, 12, 10, 5, 3)
NEARLY_ALL = 0.9


def converted_surprise(catches: np.ndarray) -> float:
    """How unlikely it is by chance that these are whole kilograms turned into pounds.

    Only 45% of whole numbers can be. A value counts once, since round numbers recur.
    """
    values = np.unique(catches)
    values = values[values > 0]
    step = next((step for step in (1, 0.1) if _divides(step, values).all()), 0.01)
    chance = step / POUNDS
    kilograms = values / POUNDS
    fits = np.abs(kilograms - kilograms.round()) <= chance / 2 + 1e-9
    if not values.size or (share := fits.mean()) < NEARLY_ALL:
        return 0.0
    # Chernoff's bound on the binomial tail.
    misses = 0 if share == 1 else (1 - share) * np.log((1 - share) / (1 - chance))
    return float(values.size * (share * np.log(share / chance) + misses))


def carton_lost(catches: np.ndarray, usual: np.ndarray) -> int | None:
    """The mass of a carton, if the `usual` catches are in whole cartons and these are not."""
    catches, usual = catches[catches > 0], usual[usual > 0]
    if catches.size and usual.size:
        for mass in CARTONS_KG:
            if _divides(mass, usual).mean() >= NEARLY_ALL:
                return mass if _divides(mass, catches).mean() < 0.5 else None
    return None


def _divides(step: float, values: np.ndarray) -> np.ndarray:
    return np.abs(values / step - (values / step).round()) < 1e-6
