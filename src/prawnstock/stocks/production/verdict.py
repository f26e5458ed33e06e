"""Whether a fit may carry advice, and what its reader should be warned of."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from prawnstock.engine.wording import listed
from prawnstock.numerics.estimation import Fit, evaluate
from prawnstock.numerics.settings import EstimationSettings
from prawnstock.stocks.production.dynamics import FLOOR_STARTS
from prawnstock.stocks.production.problem import Problem, fit_problem, name_periods
from prawnstock.stocks.production.schemas import INDEX_Q

# Below this σ the deviations have absorbed every residual and the likelihood has no minimum.
SMALLEST_SIGMA = 1e-3
# Half the 99th percentile of χ² with one degree of freedom.
FIRM_SCALE_EVIDENCE = 3.32
# With fewer observations to a parameter than this, they absorb most of each residual.
OBSERVATIONS_PER_PARAMETER = 1.5
# A last deviation that is further than this many standard deviations from the others is queried.
UNUSUAL_DEVIATION = 2.5

_SCALE_REMEDY = (
    "The CPUE shows too little response to the catch to tell a large stock from a larger one. "
    "Check the index, or fix assessment.catchability from other evidence."
)


class Verdict(NamedTuple):
    """What a fit is good for."""

    fit: Fit
    """The one to use, which may have K held."""
    failure: str
    """Why it gives nothing at all."""
    scale_fault: str
    """Why it gives ratios alone."""
    evidence: float
    """See `scale_evidence`."""


def too_few_days(periods: pd.DataFrame, year: int) -> str:
    """Why the data rules allow no assessment, or nothing if they do."""
    sufficient = periods.loc[periods["year"] == year, "year_sufficient"].any()
    return "" if sufficient else f"{year} has too few boat days for an assessment."


def judge(problem: Problem, fit: Fit, settings: EstimationSettings) -> Verdict:
    """A status relative to the stock's own past holds even if the stock's size is open."""
    evidence = scale_evidence(problem, fit, settings)
    fault = failure(fit, _sigma(problem, fit), evidence, settings)
    if not fault:
        return Verdict(fit, "", "", evidence)
    relative = with_scale_held(problem, fit, settings)
    if relative.fault(settings.max_gradient) or _sigma(problem, relative) < SMALLEST_SIGMA:
        return Verdict(fit, fault, fault, evidence)
    return Verdict(relative, "", fault, evidence)


def with_scale_held(problem: Problem, fit: Fit, settings: EstimationSettings) -> Fit:
    """Refit with K held where it stopped, if it is too loose for the Hessian to describe."""
    boundless = "k_t" in fit.on_bound and fit.x[0] > problem.parameters.starts[0, 0]
    loose = fit.converged(settings.max_gradient) and not log_k_se(fit) <= settings.max_log_k_se
    if not (boundless or loose):
        return fit
    held = replace(problem, parameters=problem.parameters.holding(0, fit.x[0]))
    return fit_problem(held, settings, fit.x)


def _sigma(problem: Problem, fit: Fit) -> float:
    return float(evaluate(problem.model, fit.x)["observation_sigma"])


def log_k_se(fit: Fit) -> float:
    """The standard error of ln K, or NaN without a usable Hessian."""
    return np.nan if fit.covariance is None else float(np.sqrt(fit.covariance[0, 0]))


def scale_evidence(problem: Problem, fit: Fit, settings: EstimationSettings) -> float:
    """How much worse the best fit of a stock too large for fishing to affect is, in −lnL.

    The Hessian cannot show this: K may sit in a shallow dip beside an endless plateau.
    """
    parameters = problem.parameters.holding(0, problem.parameters.upper[0])
    start = fit.x.copy()
    if "catchability" in parameters.names:
        start[parameters.names.index("catchability")] -= parameters.upper[0] - fit.x[0]
    start[problem.model.positions(start, INDEX_Q)] -= parameters.upper[0] - fit.x[0]
    boundless = fit_problem(replace(problem, parameters=parameters), settings, start)
    # The prior against a large K is no evidence, so its rise is taken out.
    by_prior = (boundless.x[0] - fit.x[0]) * ("recruitment_sigma" in problem.model.extras)
    return boundless.objective - fit.objective - by_prior


def failure(fit: Fit, sigma: float, evidence: float, settings: EstimationSettings) -> str | None:
    """Why the fit cannot be used, or None if it can."""
    converged = fit.converged(settings.max_gradient)
    if "k_t" in fit.on_bound:
        # Each edge is a known multiple of the largest annual catch, withheld fishing and all.
        return (
            "The data do not determine the scale of the stock: K ran to the edge of its range. "
            + _SCALE_REMEDY
        )
    if sigma < SMALLEST_SIGMA:
        return (
            "The fit did not converge, and the data do not determine the scale of the stock: the "
            "recruitment deviations can match every observation, so σ falls to zero. Supply more "
            "CPUE, or fix assessment.observation_sigma."
        )
    if fit.on_bound:
        return (
            f"The fit did not converge: {listed(fit.on_bound)} ran to the edge of its range. "
            "Check the catch and CPUE of the periods concerned."
        )
    if not converged:
        return (
            f"The fit did not converge: its largest gradient is {fit.max_gradient:.2g}, and the "
            f"limit is {settings.max_gradient:g}. Check the catch and CPUE for errors, or raise "
            "assessment.estimation.max_iterations."
        )
    if fit.covariance is None:
        return (
            "The fit did not converge to a minimum: its Hessian is not positive definite, so the "
            "data do not determine the scale of the stock or another parameter. Fix one of the "
            "availabilities, or assessment.catchability."
        )
    if log_k_se(fit) > settings.max_log_k_se:
        return (
            "The data do not determine the scale of the stock: the standard error of ln K is "
            f"{log_k_se(fit):.3g}, and the limit is {settings.max_log_k_se:g}. {_SCALE_REMEDY}"
        )
    if not evidence >= settings.min_scale_evidence:
        return (
            "The data do not determine the scale of the stock: a boundless one fits about as well "
            f"(−lnL rises by {evidence:.2f}, and {settings.min_scale_evidence:g} is needed). "
            + _SCALE_REMEDY
        )
    return None


def floor_caution(years: np.ndarray, on_floor: np.ndarray, what: str = "fit") -> str:
    return (
        f"The {what} leans on the model's floor: in {name_periods(years, on_floor)} the "
        f"catch is over {FLOOR_STARTS:.0%} of the estimated stock. The stock's size in tonnes "
        "is then probably too low and its interval too narrow, or that catch is in error."
    )


def withheld_tonnes(scale_fault: str) -> str:
    """The caution for a fit that gives ratios alone."""
    return (
        f"{scale_fault.removesuffix(_SCALE_REMEDY)}So no tonnage is given. The status and the TAE "
        "are relative to the reference years, and do not need it."
    )


def cautions(problem: Problem, fit: Fit, on_floor: np.ndarray, evidence: float) -> list[str]:
    """For page one, about a fit that is accepted."""
    model, year = problem.model, problem.years[-1]
    found = [floor_caution(problem.years, on_floor)] if on_floor.any() else []
    if fit.corner:
        found.append(
            "The stock is as small as it can be without meeting the model's floor. The likelihood "
            "has a corner there, so its gradient is not zero and its intervals are rough."
        )
    if evidence < FIRM_SCALE_EVIDENCE:
        found.append(
            "The data only weakly rule out a far larger stock, so every tonnage, and a TAE found "
            "by projection, is less certain than its interval says."
        )
    indices = model.indices
    indexed = indices is not None and indices.used[indices.row == year - problem.years[0]].any()
    if not (model.fitted[-1].any() or indexed):
        found.append(
            f"No CPUE{' or index' * (indices is not None)} of {year} is fitted, so the status "
            "rests on earlier years and on the assumed spread of recruitment."
        )
    sparse = model.observation_count < OBSERVATIONS_PER_PARAMETER * problem.parameters.free.sum()
    closed_form = model.observation_sigma is None and "observation_sigma" not in model.extras
    if sparse and closed_form and not model.indices_alone:
        found.append(
            "There are hardly more observations than parameters, so the intervals are much too "
            "narrow. Fix assessment.observation_sigma."
        )
    *earlier, last = model.deviations(fit.x)
    if len(earlier) >= 10 and abs(last - np.mean(earlier)) > UNUSUAL_DEVIATION * np.std(earlier):
        found.append(
            f"Recruitment in {year} is far {'above' if last > np.mean(earlier) else 'below'} "
            f"that of other "
            "years. An error in that year's catch, effort or fishing power would look the same."
        )
    return found
