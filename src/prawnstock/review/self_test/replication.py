"""How each estimator fares on data that are simulated from the fit."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd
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
    Problem,
    ProductionSubject,
    Truth,
    fit_problem,
    penalised_start,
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
        if settings.stock_multiple != 1 and "catchability" not in names:
            raise SettingsError("self_test.stock_multiple needs assessment.catchability left free.")
        self.truth = Truth(truth.model, x, settings.stock_multiple, settings.recruitment_sigma)
        self.model, self.fitted = truth.model, self.truth.fitted
        # A status's error is mostly that of the last CPUE. Independent draws would leave its median
        # bias with a standard error of 3% in 200 data sets, so each error is stratified among them.
        design = stats.qmc.LatinHypercube(self.truth.errors, seed=settings.seed)
        self.scores = stats.norm.ppf(design.random(settings.replicates))

    def draw(self, number: int) -> tuple[np.ndarray, dict]:
        """The true parameters with new deviations, and the model's data that they give."""
        settings = self.settings
        return self.truth.draw(self.scores[number], settings.fishing, settings.effort_response)
