"""What the models' subjects share."""

import numpy as np

MORTALITY_MULTIPLES = np.array([0.4, 0.6, 0.8, 1, 1.25, 1.5, 2])
_EARLY_YEARS, _NEIGHBOURS = 5, 5


def neighbour_weights(seen: np.ndarray, years: int) -> np.ndarray:
    """A row for each year: itself if it is among the rising positions `seen`, and else the mean
    of the nearest five that are. Of two equally near, the earlier counts first."""
    weights = np.eye(years)
    for year in np.setdiff1d(np.arange(years), seen):
        nearest = seen[np.argsort(np.abs(seen - year), kind="stable")[:_NEIGHBOURS]]
        weights[year] = np.isin(np.arange(years), nearest) / nearest.size
    return weights


def unfished_levels(biomass: np.ndarray, without_fishing: np.ndarray) -> dict[str, np.ndarray]:
    """The first year's biomass, the early years' mean, and dynamic B0, each by year."""
    return {
        "first_year": np.full(biomass.size, biomass[0]),
        "early_mean": np.full(biomass.size, biomass[:_EARLY_YEARS].mean()),
        "dynamic_b0": without_fishing,
    }


FEWEST_PAIRS = 8
"""Of spawners and recruits, for a curve to be fitted through them."""
