"""What the uncertainty means for the advice: intervals by method, stages' shares, and risks."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from jax import Array

from prawnstock.advice import results as advice_results
from prawnstock.advice.quantities import Strategy
from prawnstock.estimation import Estimate, delta_method
from prawnstock.estimation.tables import covariance_matrix
from prawnstock.harvest.projection import effort_of, highest_fished_proportion
from prawnstock.models.production import Forcing, recruitment_multiplier, run
from prawnstock.schemas import TABLES, Notes, Tables, whole_stage
from prawnstock.settings import AssessmentSettings, EstimationSettings, UncertaintySettings
from prawnstock.uncertainty import NUDGE

RELATIVE = ["b_over_bmsy", "b_over_bmey", "b_over_blim"]
ABSOLUTE = ["b_current", "b_mey", "tae", "predicted_catch"]
_EFFORT_MULTIPLES = [0, 0.5, 0.75, 1, 1.25, 1.5, 2, 3]
_BISECTIONS = 30


def assess_risk(
    strategy: Strategy | None,
    uncertainty: Mapping[str, pd.DataFrame],
    assessment: AssessmentSettings,
    settings: UncertaintySettings,
) -> Tables:
    """The `risk/` tables, from `uncertainty/methods`, `states` and `covariance`."""
    if strategy is None:
        return whole_stage("risk")
    notes, limits = Notes(), assessment.estimation
    methods = uncertainty["methods"].query("failure == ''").set_index("method")
    states = {
        source: rows.pivot(index="draw", columns="position", values="value").to_numpy()
        for source, rows in uncertainty["states"].groupby("source")
    }
    covariances = {
        method: covariance_matrix(rows)
        for method, rows in uncertainty["covariance"].groupby("method")
    }
    frames, estimates = [], {}
    for method, verdict in methods.iterrows():
        if method == "mcmc":
            values = pd.DataFrame([_headlines(strategy, state) for state in states[method]])
            tail = (1 - limits.interval_level) / 2
            table = values.quantile([0.5, tail, 1 - tail]).T.set_axis(
                ["value", "lower", "upper"], axis=1
            )
        else:
            estimates[method] = delta_method(
                Strategy.derived, strategy, states[method][0, :-1], covariances[method], light=True
            )
            table = advice_results.summary(
                estimates[method], strategy.rule, strategy.breach_closes, limits
            ).set_index("quantity")
        shown = [*RELATIVE, *(ABSOLUTE if verdict["scale_known"] else [])]
        frames.append(
            table.loc[shown, ["value", "lower", "upper"]]
            .reset_index(names="quantity")
            .assign(method=method)
        )
    if "laplace" in methods.index and not methods.loc["laplace", "scale_known"]:
        notes.caution(
            "With the recruitment deviations integrated out, the data do not rule out a far larger "
            "stock. Its status holds, but its tonnage and the TAE are less certain than stated."
        )

    shares = _stage_shares(strategy, estimates[limits.method], states, limits)

    # The best calibrated method that knows the stock's scale.
    usable = [
        m for m in ("mcmc", "laplace", "penalised") if m in methods.index[methods["scale_known"]]
    ]
    basis, rng = usable[0], np.random.default_rng(settings.seed)
    if basis == "mcmc":
        draws = states[basis][rng.integers(len(states[basis]), size=settings.draws), :-1]
    else:
        draws = _lognormal_draws(states[basis][0, :-1], covariances[basis], settings.draws, rng)
    advised = estimates[limits.method]
    typical = float(advised["tae"].value) or float(advised["target_days"].value)
    efforts = np.array(
        settings.efforts or [round(typical * multiple) for multiple in _EFFORT_MULTIPLES], float
    )
    return whole_stage(
        "risk",
        intervals=pd.concat(frames),
        shares=shares,
        decision=decision_table(strategy, draws, np.unique(efforts), assessment, rng).assign(
            method=basis
        ),
        notes=notes.table(),
    )


def _stage_shares(
    strategy: Strategy,
    estimates: dict[str, Estimate],
    states: Mapping[str, np.ndarray],
    limits: EstimationSettings,
) -> pd.DataFrame:
    """Each stage's interval is made as the advice's is, so it allows for the rule's corners."""
    quantities, variances = ["tae", "b_over_bmsy"], {}
    for source in ("split", "power"):
        if source in states:
            sides = pd.DataFrame([_headlines(strategy, state) for state in states[source]])[
                quantities
            ].to_numpy()
            variances[source] = (((sides[::2] - sides[1::2]) / (2 * NUDGE)) ** 2).sum(axis=0)
    variances["assessment"] = np.array(
        [np.ravel(estimates[name].se)[-1] ** 2 for name in quantities]
    )
    variances["all"] = total = np.sum(list(variances.values()), axis=0)
    frames = []
    for stage, variance in variances.items():
        own = {
            name: replace(estimates[name], se=np.sqrt(part))
            for name, part in zip(quantities, variance, strict=True)
        }
        table = advice_results.summary(
            estimates | own, strategy.rule, strategy.breach_closes, limits
        )
        table = (
            table.set_index("quantity").loc[quantities, ["value", "lower", "upper"]].reset_index()
        )
        frames.append(
            table.assign(
                stage=stage,
                se=np.sqrt(variance),
                share=variance / np.where(total > 0, total, np.nan),
            )
        )
    return pd.concat(frames)


_derived = jax.jit(Strategy.derived)


def _headlines(strategy: Strategy, state: np.ndarray) -> dict[str, float]:
    derived = _derived(strategy.with_power(float(state[-1])), state[:-1])
    return {name: float(np.ravel(derived[name])[-1]) for name in (*RELATIVE, *ABSOLUTE)}


def _lognormal_draws(
    mean: np.ndarray, covariance: np.ndarray, count: int, rng: np.random.Generator
) -> np.ndarray:
    """With the medians and relative covariance of the fit. A quantity that is zero stays so."""
    size = np.where(mean > 0, mean, np.inf)
    variances, axes = np.linalg.eigh(covariance / np.outer(size, size))
    root = axes * np.sqrt(variances.clip(min=0)) @ axes.T  # symmetric, so no sign is arbitrary
    return mean * np.exp(rng.standard_normal((count, mean.size)) @ root)


def decision_table(
    strategy: Strategy,
    states: np.ndarray,
    efforts: np.ndarray,
    assessment: AssessmentSettings,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """Each effort is fished next year from every state, with the same draws of recruitment."""
    recruitment = assessment.recruitment
    deviations = rng.normal(0, recruitment.sigma, (len(states), 2, 1))
    varies = np.isin(np.arange(strategy.effort_shares.size) + 1, recruitment.periods)
    multipliers = np.where(varies, recruitment_multiplier(deviations, recruitment.sigma), 1.0)
    rows = []
    for effort in efforts:
        catch_t, over_limit, over_msy = map(
            np.asarray, _outcomes(strategy, states, multipliers, effort)
        )
        low, high = np.quantile(catch_t, [0.05, 0.95])
        below = (over_limit < 1).mean(axis=0)
        rows.append((effort, catch_t.mean(), low, high, *below, (over_msy[:, 0] >= 1).mean()))
    return pd.DataFrame(rows, columns=list(TABLES["risk/decision"].columns)[1:])


@jax.jit
@partial(jax.vmap, in_axes=(None, 0, 0, None))
def _outcomes(strategy: Strategy, x: Array, multipliers: Array, effort: Array) -> tuple[Array, ...]:
    """Next year's catch, and the status of that year and the one after, both fished alike."""
    outlook, points = strategy.outlook(x), strategy.reference_points(x)
    state = strategy.named(x)

    def fished(f: Array) -> tuple[Array, Array, Array]:
        forcing = Forcing(
            multipliers, outlook.availability, fished_proportion=f * outlook.effort_shares
        )
        outcome = run(outlook.stock, outlook.state, forcing)[1]
        days = effort_of(
            f, outlook, outcome.available_t[0], strategy.rate(x), state.get("hyperstability")
        )
        return outcome.catch_t[0].sum(), outcome.spawning_t.sum(axis=1), days

    f = effort * strategy.rate(x)
    if "hyperstability" in state:  # the F of a day then depends on the stock that it leaves

        def halve(_: int, bracket: tuple[Array, Array]) -> tuple[Array, Array]:
            middle = (bracket[0] + bracket[1]) / 2
            light = fished(middle)[2] < effort
            return jnp.where(light, middle, bracket[0]), jnp.where(light, bracket[1], middle)

        most = jnp.maximum(4.0, 2 * highest_fished_proportion(outlook))
        f = jax.lax.fori_loop(0, _BISECTIONS, halve, (jnp.zeros(()), most))[0]
    catch_t, spawning_t, _ = fished(f)
    return catch_t, spawning_t / points.b_lim, spawning_t / points.b_msy
