"""The cohort model's modes, and draws around the one that holds the posterior."""

from typing import NamedTuple

import jax
import numpy as np
from scipy import optimize, special

from prawnstock.numerics.estimation import evaluate
from prawnstock.numerics.estimation.mcmc import sample_unbounded
from prawnstock.numerics.estimation.optimise import value_and_gradient
from prawnstock.numerics.normal import PROFILE_LIMIT
from prawnstock.stocks.growth.cohorts import ANCHOR, L50, STRENGTHS, CohortModel
from prawnstock.stocks.growth.curve import Outcome, near
from prawnstock.stocks.growth.samples import Ranges, Samples
from prawnstock.stocks.growth.settings import CohortSettings

_RATES, _ANCHORS = 5, 4
# A mode whose objective is this far above the best holds nothing of the posterior.
_NEGLIGIBLE = 20
# Two modes have the same curve if their L∞, K and anchor are within so many standard deviations.
_SAME_CURVE = 3
# The climb stays within so many of the prior's standard deviations, where nothing overflows.
_REACH = 6


class Mode(NamedTuple):
    """A local maximum of the posterior."""

    x: np.ndarray
    covariance: np.ndarray
    log_mass: float
    """By Laplace's approximation, up to a constant that both forms of the curve share."""

    def has_curve_of(self, x: np.ndarray) -> bool:
        gap = np.append(x[:ANCHOR], near(x[ANCHOR], self.x[ANCHOR])) - self.x[: ANCHOR + 1]
        spread = self.covariance[: ANCHOR + 1, : ANCHOR + 1]
        return bool(gap @ np.linalg.solve(spread, gap) < _SAME_CURVE**2)


def fit_cohorts(
    samples: Samples, ranges: Ranges, seasonal: bool, settings: CohortSettings
) -> Outcome:
    """Chains do not cross between modes, and R-hat cannot see one that none of them visits. So
    the modes are found and weighed first.
    """
    model = CohortModel.of(samples, ranges, seasonal)
    if not (modes := find_modes(model, samples.quantile(0.95))):
        return Outcome({"failure": "Its posterior has no clear mode."})
    masses = np.array([mode.log_mass for mode in modes])
    rival_share = 1 - special.softmax(masses)[0]
    if rival_share > settings.max_rival_share:
        rivals = " and ".join(
            f"one with L∞ {curve.linf:.3g} mm, K {curve.k:.2g} and anchor {curve.anchor:.2f}"
            for curve in (model.curve(mode.x) for mode in modes[:2])
        )
        failure = (
            f"The samples suit more than one curve, such as {rivals}. Add samples, or narrow "
            "growth.k_per_year or growth.linf_mm from other knowledge."
        )
        return Outcome({"failure": failure, "rival_share": rival_share})
    posterior = sample_unbounded(model, modes[0].x, modes[0].covariance, settings.mcmc)
    checks = posterior.verdict(settings.mcmc) | {"rival_share": rival_share}
    if checks["failure"]:
        return Outcome(checks)
    draws = np.concatenate(posterior.draws)
    expected = np.mean(
        [evaluate(model, x)["counts"] for x in draws[:: 1 + len(draws) // 100]], axis=0
    )
    predicted, curves = samples.table(count=expected), model.curve(draws)
    # Without a season, its cosine and sine terms each have a median of 0, but their size has not.
    best = model.curve(np.median(draws, axis=0))._replace(amplitude=np.median(curves.amplitude))
    return Outcome(
        checks | {"log_evidence": special.logsumexp(masses)},
        best,
        curves,
        {"predicted": predicted[predicted["count"] > 0]},
    )


def find_modes(model: CohortModel, large: float) -> list[Mode]:
    """Those with different curves, the heaviest first, from starts across K and the anchor."""
    model = jax.device_put(model)  # once, and not at each step
    mean, sd = np.asarray(model.prior)
    climbs = []
    for rate in np.linspace(-1.2, 1.2, _RATES):
        for anchor in (np.arange(_ANCHORS) + 0.5) / _ANCHORS - 0.5:
            start = np.array([np.log(large), mean[1] + rate * sd[1], anchor, *mean[ANCHOR + 1 :]])
            climbs.append(_climb(model, start, 1e-7))
    climbs = sorted((c for c in climbs if np.isfinite(c[0])), key=lambda climb: climb[0])
    modes: list[Mode] = []
    for objective, start in climbs:
        if objective > climbs[0][0] + _NEGLIGIBLE:
            break
        if any(mode.has_curve_of(start) for mode in modes):
            continue
        objective, x = _climb(model, _within_the_year(start), 1e-12)
        curvature = _curvature(model, x)
        known = any(mode.has_curve_of(x) for mode in modes)
        if not known and np.linalg.eigvalsh(curvature).min() > 0:
            log_mass = -objective - np.linalg.slogdet(curvature)[1] / 2
            modes.append(Mode(x, np.linalg.inv(curvature), log_mass))
        elif not modes or (not known and objective < climbs[0][0] + PROFILE_LIMIT):
            return []  # the best curve, or one about as good, cannot be weighed
    return sorted(modes, key=lambda mode: -mode.log_mass)


def _climb(model: CohortModel, start: np.ndarray, tolerance: float) -> tuple[float, np.ndarray]:
    mean, sd = np.asarray(model.prior)
    # The data fix the curve far more closely than the rest.
    scale = np.where(np.arange(sd.size) <= ANCHOR, 0.05, 0.3)
    scale[L50] *= sd[L50]
    reach = np.where(np.arange(sd.size) == ANCHOR, 1.0, _REACH * sd)

    def scaled(z: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = value_and_gradient(mean + scale * z, model)
        return float(value), scale * np.asarray(gradient)

    found = optimize.minimize(
        scaled,
        (start - mean) / scale,
        jac=True,
        method="L-BFGS-B",
        bounds=optimize.Bounds(-reach / scale, reach / scale),
        options={"ftol": tolerance, "maxiter": 500, "maxcor": 25},
    )
    return found.fun, mean + scale * found.x


def _within_the_year(x: np.ndarray) -> np.ndarray:
    """The same cohorts, each named by the new year that is nearest to its anchor."""
    years, moved = round(x[ANCHOR]), x.copy()
    moved[ANCHOR] -= years
    moved[STRENGTHS:] = np.roll(x[STRENGTHS:], years)
    return moved


def _curvature(model: CohortModel, x: np.ndarray, step: float = 1e-5) -> np.ndarray:
    """By differences of the gradient, which is quicker than compiling the exact Hessian."""
    up, down = (
        np.array(
            [value_and_gradient(x + shift, model)[1] for shift in sign * step * np.eye(x.size)]
        )
        for sign in (1, -1)
    )
    return (up - down + (up - down).T) / (4 * step)
