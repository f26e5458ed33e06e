"""Future recruitment that is like the past (Blamey et al. 2020, 4.1)."""

import numpy as np
import pandas as pd

from prawnstock.stocks.production import Problem, recruitment_multiplier


def past_recruitment(problem: Problem, x: np.ndarray) -> pd.DataFrame:
    """By `year`: the `deviation`, the `climate`'s effect, and the `multiplier` that they make."""
    model = problem.model
    assert model.climate is not None
    deviation, climate = np.asarray(model.deviations(x)), x[-1] * model.climate[0, 1:]
    multiplier = recruitment_multiplier(deviation + climate, model.recruitment_sigma)
    return pd.DataFrame(
        {
            "year": problem.years[1:],
            "deviation": deviation,
            "climate": climate,
            "multiplier": np.asarray(multiplier),
        }
    )


def _log_mean(logs: np.ndarray | pd.Series) -> float:
    return float(np.log(np.mean(np.exp(logs))))


def shift_to_past_mean(past: pd.DataFrame) -> float:
    """What to add to log recruitment, if deviations and climates are drawn apart.

    Where past deviations offset the climate's effect, drawing them apart would raise the mean.
    """
    deviation, climate = past["deviation"], past["climate"]
    return _log_mean(deviation + climate) - _log_mean(deviation) - _log_mean(climate)


def spread_out(deviations: np.ndarray, factor: float) -> tuple[np.ndarray, float]:
    """Deviations so many times as spread, and the shift that keeps mean recruitment the same."""
    spread = deviations + (factor - 1) * (deviations - deviations.mean())
    return spread, _log_mean(deviations) - _log_mean(spread)
