"""How often each estimator's interval covers the truth, in data simulated from the fit."""

from collections.abc import Collection
from dataclasses import replace

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from jax import Array

from prawnstock.assessment.model import ProductionModel
from prawnstock.assessment.problem import fit_problem
from prawnstock.assessment.subject import ProductionSubject
from prawnstock.estimation import Estimate, delta_method, evaluate
from prawnstock.estimation.tables import everything
from prawnstock.models.production import Forcing, Outcome, State, step
from prawnstock.progress import counted_off
from prawnstock.schemas import TABLES, Tables, whole_stage
from prawnstock.settings import AdviceSettings, SelfTestSettings
from prawnstock.uncertainty import status_fault

METHODS = ("penalised", "laplace")


def replicates(
    subject: ProductionSubject,
    advice: AdviceSettings,
    settings: SelfTestSettings,
    numbers: Collection[int],
) -> pd.DataFrame:
    """Each has its own random stream, so its result does not depend on which others are run.

    The truth is the marginal fit, or the published method's if that leaves K boundless.
    """
    limits, subjects = subject.settings.estimation, {m: subject.by_method(m) for m in METHODS}
    truth = subjects["laplace"]
    if (fit := truth.fit()).fault(limits.max_gradient):
        truth = subjects["penalised"]
        fit = truth.fit()
    model, fitted = truth.model, evaluate(truth.model, fit.x)
    reference = advice.reference_years.holds(truth.years)
    to_bmsy = reference / reference.sum() / advice.mey_over_msy
    shares = fitted["harvest_sought"]
    by_catch = settings.fishing == "catch"
    catch_t, most = (
        (model.catch_t, np.full(shares.shape, shares.max()))
        if by_catch
        else (np.full(shares.shape, np.inf), shares)
    )
    rows = []
    for number in counted_off(numbers, "replicates"):
        rng, x = np.random.default_rng([settings.seed, number]), fit.x.copy()
        model.deviations(x)[:] = rng.normal(model.prior_mean, model.prior_sd)
        taken_t, spawning_t, expected = map(np.asarray, _true_history(model, x, catch_t, most))
        noise = rng.lognormal(0, fitted["observation_sigma"], expected.shape)
        observed = np.where(model.fitted, fitted["catchability"] * expected * noise, 1.0)
        for method, own in subjects.items():
            problem = replace(
                own.problem, model=replace(own.model, catch_t=taken_t, observed=observed)
            )
            refit = fit_problem(problem, own.settings.estimation)
            row = {
                "replicate": number,
                "method": method,
                "truth": spawning_t[-1] / (to_bmsy @ spawning_t),
                "failure": status_fault(refit, limits.max_gradient),
                "boundless": "k_t" in refit.on_bound,
            }
            if refit.covariance is not None and not row["failure"]:
                estimates = delta_method(everything, problem.model, refit.x, refit.covariance)
                status = _status(estimates["spawning_biomass_t"], to_bmsy, refit.covariance)
                lower, upper = status.interval(limits.interval_level, limits.interval_scale)
                row |= {
                    "value": float(status.value),
                    "lower": float(lower),
                    "upper": float(upper),
                    "k_ratio": np.exp(refit.x[0] - x[0]),
                    "sigma_ratio": estimates["observation_sigma"].value
                    / fitted["observation_sigma"],
                }
            rows.append(row)
    return pd.DataFrame(rows, columns=list(TABLES["self_test/replicates"].columns))


def summarise(table: pd.DataFrame) -> Tables:
    """A fit that failed has no interval, and so counts as one that missed."""
    table = table.sort_values(["replicate", "method"], ascending=[True, False])
    by_method = table.assign(
        covered=table["truth"].between(table["lower"], table["upper"]),
        bias=table["value"] / table["truth"] - 1,
        failed=table["failure"] != "",
    ).groupby("method", sort=False, as_index=False)
    summary = by_method.agg(
        replicates=("replicate", "size"),
        failed=("failed", "sum"),
        boundless=("boundless", "sum"),
        coverage=("covered", "mean"),
        median_bias=("bias", "median"),
        k_ratio=("k_ratio", "median"),
        sigma_ratio=("sigma_ratio", "median"),
    )
    return whole_stage("self_test", replicates=table, summary=summary)


def _status(spawning: Estimate, to_bmsy: np.ndarray, covariance: np.ndarray) -> Estimate:
    b_msy = to_bmsy @ spawning.value
    value = spawning.value[-1] / b_msy
    slope = (spawning.jacobian[-1] - value * to_bmsy @ spawning.jacobian) / b_msy
    return Estimate(value, np.sqrt(slope @ covariance @ slope), slope)


@jax.jit
def _true_history(
    model: ProductionModel, x: Array, catch_t: Array, most: Array
) -> tuple[Array, ...]:
    """The catch, annual spawning biomass and expected index, with a cap on the share taken."""
    (stock, start), forcing = model.unfished(x), model.forcing(x)

    def advance(state: State, now: tuple[Array, ...]) -> tuple[State, Outcome]:
        period, multiplier, availability, wanted_t, share = now
        whole_t = step(stock, state, period, Forcing(multiplier, 1.0))[1].available_t
        return step(
            stock,
            state,
            period,
            Forcing(multiplier, availability, jnp.minimum(wanted_t, share * whole_t)),
        )

    series = jnp.broadcast_arrays(jnp.arange(most.shape[1]), *forcing[:2], catch_t, most)
    outcome = jax.lax.scan(advance, start, tuple(s.ravel() for s in series))[1]
    taken_t, spawning_t, available_t = (
        s.reshape(most.shape) for s in (outcome.catch_t, outcome.spawning_t, outcome.available_t)
    )
    return taken_t, spawning_t.sum(axis=1), model.as_observed(model.seen(available_t, x))
