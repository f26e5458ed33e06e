"""The error that a species' catch passes on to its estimates.

The fit takes each year's catch, effort and catchability as all but exact, so its Hessian says that
recruitment is known to under 1%. But the catch comes from the species split and the effort from the
fishing-power model, and an error in either goes straight into that year's recruits.
"""

from dataclasses import replace

import numpy as np

from prawnstock.estimation.newton import joint
from prawnstock.settings.sizes import CatchErrors
from prawnstock.sizes.model import SizeModel

_STEP = 1e-5


def with_catch_errors(
    model: SizeModel, x: np.ndarray, inverse_hessian: np.ndarray, errors: CatchErrors
) -> np.ndarray:
    """The covariance of x, from how the minimum would move with each year's log catch."""
    years, gradient = np.flatnonzero(model.catch_t.any(axis=1)), joint(x, model)[1]
    factors = np.exp(_STEP * np.eye(len(model.catch_t))[years, :, None])
    pulls = [joint(x, replace(model, catch_t=model.catch_t * own))[1] - gradient for own in factors]
    moves = -inverse_hessian @ np.transpose(pulls) / _STEP
    between = errors.log_sd**2 * errors.autocorrelation ** np.abs(years[:, None] - years)
    return inverse_hessian + moves @ between @ moves.T
