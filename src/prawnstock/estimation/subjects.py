"""What the models' subjects share."""

import numpy as np

MORTALITY_MULTIPLES = np.array([0.4, 0.6, 0.8, 1, 1.25, 1.5, 2])
_EARLY_YEARS = 5


def unfished_levels(biomass: np.ndarray, without_fishing: np.ndarray) -> dict[str, np.ndarray]:
    """The first year's biomass, the early years' mean, and dynamic B0, each by year."""
    return {
        "first_year": np.full(biomass.size, biomass[0]),
        "early_mean": np.full(biomass.size, biomass[:_EARLY_YEARS].mean()),
        "dynamic_b0": without_fishing,
    }
