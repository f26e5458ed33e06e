"""How each estimator fares on data that are simulated from the fit."""

from collections.abc import Collection
from dataclasses import replace

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from jax import Array
from scipy import stats

from prawnstock.engine.progress import counted_off
from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.errors import SettingsError
from prawnstock.harvest.hockey_stick import (
    Strategy,
    advise_each,
    effort_shares,
    strategy_of,
    with_intervals,
)
from prawnstock.harvest.hockey_stick.settings import AdviceSettings
from prawnstock.index.sufficiency.settings import SufficiencySettings
from prawnstock.numerics.estimation import delta_method, evaluate
from prawnstock.numerics.settings import EstimationSettings
from prawnstock.review.self_test.settings import SelfTestSettings
from prawnstock.review.uncertainty import status_fault
from prawnstock.stocks import production
from prawnstock.stocks.fit_tables import everything
from prawnstock.stocks.production import (
    FLOOR_STARTS,
    Forcing,
    Problem,
    ProductionModel,
    ProductionSubject,
    State,
    fit_problem,
    penalised_start,
    step,
)

_LIMITS = ("tae", "tac")
METHODS = ("penalised", "laplace", "random_effects")


def replicates(
    subject: ProductionSubject,
    advice: AdviceSettings,
    settings: SelfTestSettings,
    numbers: Collection[int],
    rules: SufficiencySettings | None = None,
) -> pd.DataFrame:
    """A replicate's result does not depend on which others are run with it.

    The TAE is by the study's own target, and takes a breach of the limit as the first.
    """
    world = World(subject, settings)
    subjects = {method: subject.by_method(method) for method in subject.compared_methods()}
    rules = rules or SufficiencySettings(min_days_year=1, min_days_period=1)
    strategy = strategy_of(
        production.state_positions(world.fitted, world.model),
        subject.years,
        subject.biology,
        advice,
        effort_shares(subject.periods, world.fitted["next_availability"], rules, advice, Notes()),
        float(subject.index["fishing_power"].iloc[-1]),
    )
    rows = []
    for number in counted_off(numbers, "replicates"):
        x, data = world.draw(number)
        truth = evaluate(replace(world.model, **data), x)
        advised = advise_each(strategy, production.state_vector(truth, world.model)[None]).iloc[0]
        for method, own in subjects.items():
            problem = replace(own.problem, model=replace(own.model, **data))
            found = _estimates(problem, own.settings.estimation, strategy, truth, advised["b_mey"])
            true = {"truth": advised["b_over_bmsy"], "tae_truth": advised["tae"]}
            rows.append({"replicate": number, "method": method, **true, **found})
    return pd.DataFrame(rows, columns=list(TABLES["self_test/replicates"].columns))


def _estimates(
    problem: Problem, limits: EstimationSettings, strategy: Strategy, truth: dict, b_mey: float
) -> dict:
    """As the assessment and the advice would give them, but with no tonnage withheld."""
    free = fit_problem(problem, limits)
    fit = production.with_scale_held(problem, free, limits)
    row = {"failure": status_fault(fit, limits.max_gradient), "boundless": fit is not free}
    if row["failure"] or fit.covariance is None:
        return row
    estimates = delta_method(everything, problem.model, fit.x, fit.covariance)
    state = production.state_estimate(estimates, fit.covariance, problem.model)
    summary = with_intervals(strategy, *state, limits).summary.set_index("quantity")
    ratios = {
        "k_ratio": "k_t",
        "sigma_ratio": "observation_sigma",
        "recruitment_sigma_ratio": "recruitment_sigma",
    }
    columns = ["value", "lower", "upper"]
    return {
        **row,
        **summary.loc["b_over_bmsy", columns],
        **summary.loc["tae", columns].set_axis(["tae", "tae_lower", "tae_upper"]),
        **{ratio: float(estimates[name].value / truth[name]) for ratio, name in ratios.items()},
        "tonnage_ratio": summary.loc["b_mey", "value"] / b_mey,
    }


def summarise(table: pd.DataFrame) -> Tables:
    """A fit that failed has no interval, and so counts as one that missed."""
    table = table.reindex(columns=list(TABLES["self_test/replicates"].columns))
    table = table.sort_values(
        ["replicate", "method"],
        key=lambda column: (
            column.map([*METHODS, "draws"].index) if column.name == "method" else column
        ),
    )
    by_method = table.assign(
        covered=table["truth"].between(table["lower"], table["upper"]),
        **{f"{name}_covered": _covered(table, name) for name in _LIMITS},
        bias=table["value"] / table["truth"] - 1,
        **{
            f"{n}_ratio": table[n] / table[f"{n}_truth"].where(lambda true: true > 0)
            for n in _LIMITS
        },
        failed=table["failure"] != "",
    ).groupby("method", sort=False, as_index=False)
    ratios = (
        "k_ratio",
        "sigma_ratio",
        "tae_ratio",
        "tac_ratio",
        "tonnage_ratio",
        "recruitment_sigma_ratio",
    )
    summary = by_method.agg(
        replicates=("replicate", "size"),
        failed=("failed", "sum"),
        boundless=("boundless", "sum"),
        coverage=("covered", "mean"),
        **{f"{name}_coverage": (f"{name}_covered", "mean") for name in _LIMITS},
        median_bias=("bias", "median"),
        **{ratio: (ratio, "median") for ratio in ratios},
    )
    return whole_stage("self_test", replicates=table, summary=summary)


def _covered(table: pd.DataFrame, limit: str) -> pd.Series:
    """1 or 0, and unknown where that limit was not tested."""
    truth, lower, upper = (
        table[f"{limit}_{end}"].astype(float) for end in ("truth", "lower", "upper")
    )
    return truth.between(lower, upper).astype(float).where(truth.notna())


class World:
    """The truth: the recommended method's fit, or the published method's if that one fails."""

    def __init__(self, subject: ProductionSubject, settings: SelfTestSettings) -> None:
        truth, self.settings = subject.by_method("random_effects"), settings
        limits, fit, names = truth.settings.estimation, truth.fit(), truth.parameters.names
        x = penalised_start(truth.problem, limits) if fit.fault(limits.max_gradient) else fit.x
        self.model, self.fitted = truth.model, evaluate(truth.model, x)
        # Standardised boat days: catch over CPUE, which is the model's where none is fitted.
        cpue = self.fitted["predicted_cpue"] * np.exp(self.fitted["residuals"])
        self.effort = np.divide(self.model.catch_t, cpue, out=np.zeros_like(cpue), where=cpue > 0)
        self.x, larger = x.copy(), np.log(settings.stock_multiple)
        self.x[0] += larger
        if "catchability" in names:
            self.x[names.index("catchability")] -= larger * self.fitted["hyperstability"]
        elif larger:
            raise SettingsError("self_test.stock_multiple needs assessment.catchability left free.")
        self.q = evaluate(self.model, self.x)["catchability"]
        if settings.recruitment_sigma:
            self.x[names.index("recruitment_sigma")] = np.log(settings.recruitment_sigma)
        # A status's error is mostly that of the last CPUE. Independent draws would leave its median
        # bias with a standard error of 3% in 200 data sets, so each error is stratified among them.
        errors = self.model.prior_mean.size + self.model.observed.size
        design = stats.qmc.LatinHypercube(errors, seed=settings.seed).random(settings.replicates)
        self.scores = stats.norm.ppf(design)

    def draw(self, number: int) -> tuple[np.ndarray, dict]:
        """The true parameters with new deviations, and the `catch_t` and `observed` they give."""
        model, x, settings = self.model, self.x.copy(), self.settings
        of_recruits, of_cpue = np.split(self.scores[number], [model.prior_mean.size])
        model.deviations(x)[:] = model.prior_mean + model.deviation_sd(x) * of_recruits
        noise = np.exp(self.fitted["observation_sigma"] * of_cpue).reshape(model.observed.shape)
        eagerness = np.append(1.0, model.multipliers(x))[:, None] ** settings.effort_response
        # Where nothing is available there is no CPUE, and the fit's share of the stock is taken.
        shares = self.fitted["harvest_sought"] / settings.stock_multiple
        if settings.fishing == "catch":
            fishing = (0 * self.effort, model.catch_t * eagerness, shares.max() * noise)
        else:
            is_open = self.fitted["availability"] > 0
            most = np.where(is_open, FLOOR_STARTS, shares * eagerness * noise)
            unlimited = np.where(is_open, 0.0, np.inf)
            fishing = (self.effort * eagerness * noise, unlimited, most)
        catch_t, cpue = map(np.asarray, _true_history(model, x, self.q, *fishing))
        return x, {"catch_t": catch_t, "observed": np.where(model.fitted, cpue * noise, 1.0)}


@jax.jit
def _true_history(
    model: ProductionModel, x: Array, q: Array, effort: Array, catch_t: Array, most: Array
) -> tuple[Array, Array]:
    """The catch that is taken, and the expected index.

    The fleet seeks `catch_t` and `effort` times the expected CPUE, up to `most` of the stock.
    """
    (stock, start), forcing = model.unfished(x), model.forcing(x)

    def advance(state: State, now: tuple[Array, ...]) -> tuple[State, tuple[Array, Array]]:
        period, multiplier, availability, days, wanted_t, share = now
        whole_t = step(stock, state, period, Forcing(multiplier, 1.0))[1].available_t
        cpue = q * model.seen(whole_t * availability, x)
        taken_t = jnp.minimum(wanted_t + days * cpue, jnp.minimum(share, FLOOR_STARTS) * whole_t)
        after = step(stock, state, period, Forcing(multiplier, availability, taken_t))[0]
        return after, (taken_t, cpue)

    shape = model.catch_t.shape
    series = jnp.broadcast_arrays(jnp.arange(shape[1]), *forcing[:2], effort, catch_t, most)
    taken_t, cpue = jax.lax.scan(advance, start, tuple(s.ravel() for s in series))[1]
    return taken_t.reshape(shape), model.as_observed(cpue.reshape(shape))
