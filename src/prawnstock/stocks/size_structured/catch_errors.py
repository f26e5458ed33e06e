"""The error that a species' catch passes on to its estimates.

The fit takes each year's catch, effort and catchability as all but exact, so its Hessian says that
recruitment is known to under 1%. But the catch comes from the species split and the effort from the
fishing-power model, and an error in either goes straight into that year's recruits.
"""

from dataclasses import replace

import numpy as np

from prawnstock.numerics.estimation.newton import joint
from prawnstock.stocks.size_structured.model import SizeModel
from prawnstock.stocks.size_structured.settings import CatchErrors

_STEP, _NEWTON_STEPS = 1e-5, 3


def with_catch_errors(
    model: SizeModel, x: np.ndarray, inverse_hessian: np.ndarray, errors: CatchErrors
) -> np.ndarray:
    """The covariance of x, from how the minimum would move with each year's log catch."""
    years, gradient = np.flatnonzero(model.catch_t.any(axis=1)), joint(x, model)[1]

    def move(year: int) -> np.ndarray:
        """A refit by Newton's method. In so stiff a fit, its first step is some percent out."""
        catch_t, step = model.catch_t.copy(), np.zeros(x.size)
        catch_t[year] *= np.exp(_STEP)
        for _ in range(_NEWTON_STEPS):
            step -= inverse_hessian @ (
                joint(x + step, replace(model, catch_t=catch_t))[1] - gradient
            )
        return step / _STEP

    moves = np.column_stack([move(year) for year in years.tolist()])
    between = errors.log_sd**2 * errors.autocorrelation ** np.abs(years[:, None] - years)
    return inverse_hessian + moves @ between @ moves.T
