"""What the uncertainty means for the advice: intervals by method, stages' shares, and risks."""

from collections.abc import Mapping
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from jax import Array

from prawnstock.engine.tables import TABLES, Notes, Tables, whole_stage
from prawnstock.harvest.hockey_stick import SCALE_FREE, Strategy, advise_each, with_intervals
from prawnstock.numerics.draws import lognormal_draws
from prawnstock.numerics.settings import EstimationSettings
from prawnstock.review.uncertainty.refits import NUDGE
from prawnstock.review.uncertainty.settings import MULTIPLES, UncertaintySettings
from prawnstock.stocks.fit_tables import covariance_matrix
from prawnstock.stocks.production import (
    Forcing,
    effort_of,
    highest_fished_proportion,
    recruitment_multiplier,
    run,
)
from prawnstock.stocks.production.settings import AssessmentSettings

RELATIVE = ["b_over_bmsy", "b_over_bmey", "b_over_blim"]
ABSOLUTE = ["b_current", "b_mey", "tae", "predicted_catch"]
_BEST_CALIBRATED_FIRST = ("mcmc", "random_effects", "laplace", "penalised")
_ESTIMATE = ["value", "lower", "upper"]
# The first of these that is not zero sets the efforts of the decision table.
_TYPICAL_EFFORT = ("tae", "target_days", "reference_days")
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
    without_scale = [*RELATIVE, *(n for n in ABSOLUTE if n in SCALE_FREE)]
    frames, advice = [], {}
    for method, verdict in methods.iterrows():
        if method == "mcmc":
            values = advise_each(strategy, states[method][:, :-1], states[method][:, -1])
            tail = (1 - limits.interval_level) / 2
            table = values.quantile([0.5, tail, 1 - tail]).T.set_axis(_ESTIMATE, axis=1)
        else:
            own = limits.model_copy(update={"method": method})
            advice[method] = with_intervals(
                strategy, states[method][0, :-1], covariances[method], own
            )
            table = advice[method].summary.set_index("quantity")
        shown = RELATIVE if strategy.by_projection else without_scale
        shown = [*RELATIVE, *ABSOLUTE] if verdict["scale_known"] else shown
        frames.append(
            table.loc[shown, _ESTIMATE].reset_index(names="quantity").assign(method=method)
        )
    knowing = [m for m in _BEST_CALIBRATED_FIRST if m in methods.index[methods["scale_known"]]]
    if knowing and "random_effects" in methods.index and "random_effects" not in knowing:
        notes.caution(
            "By the recommended method, the data do not rule out a far larger stock. The status "
            "holds, but the tonnage, and a TAE by projection, are less certain than stated."
        )
    state, decision = states[limits.method][0], None
    if knowing:
        basis, rng = knowing[0], np.random.default_rng(settings.seed)
        if basis == "mcmc":
            draws = states[basis][rng.integers(len(states[basis]), size=settings.draws), :-1]
        else:
            draws = lognormal_draws(states[basis][0, :-1], covariances[basis], settings.draws, rng)
        advised = advice[limits.method].estimates
        typical = next(
            (float(advised[name].value) for name in _TYPICAL_EFFORT if advised[name].value), 0.0
        )
        efforts = np.array(
            settings.efforts or [round(typical * multiple) for multiple in MULTIPLES], float
        )
        decision = decision_table(strategy, draws, np.unique(efforts), assessment, rng)
        decision = decision.assign(method=basis)
    return whole_stage(
        "risk",
        intervals=pd.concat(frames),
        shares=_stage_shares(strategy, state, covariances[limits.method], states, limits),
        decision=decision,
        notes=notes.table(),
    )


def _stage_shares(
    strategy: Strategy,
    state: np.ndarray,
    covariance: np.ndarray,
    states: Mapping[str, np.ndarray],
    limits: EstimationSettings,
) -> pd.DataFrame:
    """Each stage's interval is made as the advice's is, so it allows for the rule's corners."""
    covariances, q = {}, strategy.positions["catchability"][0]
    for source in ("split", "power"):
        if source in states:
            slopes = (states[source][::2] - states[source][1::2]) / (2 * NUDGE)
            slopes[:, q] += state[q] * slopes[:, -1] / state[-1]  # the advice sees only θq
            covariances[source] = slopes[:, :-1].T @ slopes[:, :-1]
    covariances["assessment"] = covariance
    covariances["all"] = np.sum(list(covariances.values()), axis=0)
    quantities, frames = ["tae", "b_over_bmsy"], []
    for stage, own in covariances.items():
        estimates, summary = with_intervals(strategy, state[:-1], own, limits)
        table = summary.set_index("quantity").loc[quantities, _ESTIMATE].reset_index()
        frames.append(table.assign(stage=stage, se=[estimates[q].se.flat[-1] for q in quantities]))
    table = pd.concat(frames)
    whole = table["quantity"].map(frames[-1].set_index("quantity")["se"])
    return table.assign(share=(table["se"] / whole.where(whole > 0)) ** 2)


def decision_table(
    strategy: Strategy,
    states: np.ndarray,
    efforts: np.ndarray,
    assessment: AssessmentSettings,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """Each effort is fished next year from every state, with the same draws of recruitment.

    Their mean is the projection's, and their spread each state's own σR.
    """
    recruitment, at = assessment.recruitment, strategy.positions.get("recruitment_sigma")
    sigma = recruitment.sigma if at is None else states[:, at, None]
    deviations = sigma * rng.standard_normal((len(states), 2, 1))
    varies = np.isin(np.arange(strategy.effort_shares.size) + 1, recruitment.periods)
    multipliers = np.where(varies, recruitment_multiplier(deviations, sigma), 1.0)
    rows = []
    for effort in efforts:
        catch_t, over_limit, over_msy = map(
            np.asarray, _outcomes(strategy, states, multipliers, effort)
        )
        low, high = np.quantile(catch_t, [0.05, 0.95])
        below = (over_limit < 1).mean(axis=0)
        rows.append((effort, catch_t.mean(), low, high, *below, (over_msy[:, 0] >= 1).mean()))
    columns = list(TABLES["risk/decision"].columns)[1:]
    return pd.DataFrame(rows, columns=columns[: len(rows[0])]).reindex(columns=columns)


@jax.jit
@partial(jax.vmap, in_axes=(None, 0, 0, None))
def _outcomes(strategy: Strategy, x: Array, multipliers: Array, effort: Array) -> tuple[Array, ...]:
    """Next year's catch, and the status of that year and the one after, both fished alike."""
    outlook, points = strategy.outlook(x), strategy.reference_points(x)
    state = strategy.named(x)

    def fished(f: Array) -> tuple[Array, Array, Array]:
        forcing = Forcing(
            multipliers * outlook.recruitment,
            outlook.availability,
            fished_proportion=f * outlook.effort_shares,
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
