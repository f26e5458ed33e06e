"""The simulated sea floor, and how the two species mix on it."""

import numpy as np
import pandas as pd
from scipy.special import expit

from prawnstock.simulate.settings import Simulation

_KM_PER_DEGREE = 111.0


def make_grid(settings: Simulation) -> pd.DataFrame:
    """Each ground deepens away from its coast, with ripples along it."""
    size, frames = settings.cell_degrees, []
    for ground in settings.grounds:
        latitude, longitude = (
            axis.ravel()
            for axis in np.meshgrid(
                *(
                    np.arange(low + size / 2, high, size)
                    for low, high in (ground.latitude, ground.longitude)
                ),
                indexing="ij",
            )
        )
        offshore = (latitude - ground.latitude[0]) / np.ptp(ground.latitude)
        frame = {
            "latitude": latitude.round(6),
            "longitude": longitude.round(6),
            "region": ground.region,
            "depth": (15 + 70 * offshore + 8 * np.sin(4 * longitude)).round(1),
            "mud": (50 + 25 * np.sin(3 * longitude) * np.cos(2 * latitude)).round(1),
            "distance_along_coast": (
                (longitude - settings.grounds[0].longitude[0]) * _KM_PER_DEGREE
            ).round(1),
            "distance_from_coast": ((latitude - ground.latitude[0]) * _KM_PER_DEGREE).round(1),
        }
        frames.append(pd.DataFrame(frame))
    return pd.concat(frames, ignore_index=True)


def relative_depth(rows: pd.DataFrame, settings: Simulation) -> pd.Series:
    return (rows["depth"] - settings.catches.preferred_depth) / settings.catches.depth_sd


def draw_places(
    cells: pd.DataFrame, count: int, spread: float, settings: Simulation, rng: np.random.Generator
) -> pd.DataFrame:
    """Positions in cells near the preferred depth; `spread` widens the choice."""
    weights = np.exp(-((relative_depth(cells, settings) / spread) ** 2) / 2)
    places = cells.iloc[rng.choice(len(cells), count, p=weights / weights.sum())].reset_index(
        drop=True
    )
    within = rng.uniform(-0.48, 0.48, (count, 2)) * settings.cell_degrees
    places[["latitude", "longitude"]] = (places[["latitude", "longitude"]] + within).round(3)
    return places


def draw_shares(rows: pd.DataFrame, settings: Simulation, rng: np.random.Generator) -> np.ndarray:
    """The assessed species' share of each haul."""
    mixing = settings.mixing
    season = np.cos(2 * np.pi * (rows["date"].dt.day_of_year - mixing.peak_day) / 365.25)
    ground = rows["region"].map({ground.region: ground.target_logit for ground in settings.grounds})
    mean = expit(
        ground
        + mixing.depth_effect * relative_depth(rows, settings)
        + mixing.season_effect * season
    )
    return rng.beta(mean * mixing.concentration, (1 - mean) * mixing.concentration)
