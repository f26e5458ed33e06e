"""The real assessment and strategy, applied year after year to one simulated future."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from jax import Array

from prawnstock.engine.tables import Notes, Tables
from prawnstock.errors import SettingsError
from prawnstock.harvest.hockey_stick import Finding, Strategy, branch_on_breach, plan
from prawnstock.harvest.hockey_stick.settings import AdviceSettings
from prawnstock.index.sufficiency.settings import SufficiencySettings
from prawnstock.numerics import estimation
from prawnstock.numerics.estimation.newton import refit
from prawnstock.stocks import production
from prawnstock.stocks.production import (
    Forcing,
    ProductionModel,
    ProductionSubject,
    State,
    fit_problem,
    log_k_se,
    run,
    with_scale_held,
)


class Decision(NamedTuple):
    """What one year's data lead to."""

    outcome: str
    """`assessed`, `not_assessed` or `failed`."""
    tae: float = np.nan
    closed: bool = False
    b_over_bmsy: float = np.nan


@dataclass(frozen=True)
class Procedure:
    """Today's assessment with room for the years to come, which start without catch or CPUE.

    So its shape never changes, and one compilation serves every refit.
    """

    subject: ProductionSubject
    x: np.ndarray
    strategy: Strategy
    findings: list[Finding]
    first: Decision
    rules: SufficiencySettings
    advice: AdviceSettings
    known_years: int


def procedure_of(
    subject: ProductionSubject,
    tables: Tables,
    rules: SufficiencySettings,
    advice: AdviceSettings,
    years: int,
) -> Procedure:
    """`tables` has those of `assessment/` and `advice/`, `power/series` and `history/findings`."""
    if subject.settings.fit_to != "period_cpue":
        raise SettingsError("The closed loop needs an assessment that is fitted to period_cpue.")
    index, marginal = subject.index, subject.settings.estimation.method == "random_effects"
    subject = subject if marginal else subject.by_method("penalised")
    last = index[index["year"] == index["year"].max()].assign(catch_t=0.0, cpue_used=False)
    padded = replace(
        subject,
        index=pd.concat([index, *(last.assign(year=last["year"] + n + 1) for n in range(years))]),
    )
    if marginal:  # a marginal fit in every year of every future would take hours
        today = dict(zip(subject.parameters.names, subject.fit().x, strict=True))
        start = np.array([today.get(name, 0.0) for name in padded.parameters.names])
        padded = padded.settled_at(start)
    assessment = {name: tables[f"assessment/{name}"] for name in ("fit", "state")}
    strategy, *_ = plan(
        assessment,
        subject.periods,
        tables["power/series"],
        subject.biology,
        rules,
        advice,
        tables.get("history/findings"),
        Notes(),
    )
    x = padded.fit(start if marginal else None).x
    strategy = replace(
        strategy,
        positions=production.state_positions(estimation.evaluate(padded.model, x), padded.model),
        is_reference_year=np.append(strategy.is_reference_year, np.zeros(years, bool)),
    )
    summary = tables["advice/summary"].set_index("quantity")["value"]
    findings = [
        Finding(f.year, f.below_limit, f.closed, True)
        for f in tables["advice/history"].itertuples()
    ]
    first = Decision("assessed", summary["tae"], findings[-1].closed, summary["b_over_bmsy"])
    return Procedure(padded, x, strategy, findings, first, rules, advice, subject.years.size)


class Assessor:
    """Keeps one future's data and findings, and assesses it."""

    def __init__(self, procedure: Procedure) -> None:
        self.procedure, self.row = procedure, procedure.known_years - 1
        self.x, self.findings, self.strategy = (
            procedure.x,
            list(procedure.findings),
            procedure.strategy,
        )
        model = procedure.subject.model
        self.model = replace(
            model,
            catch_t=model.catch_t.copy(),
            observed=model.observed.copy(),
            fitted=model.fitted.copy(),
            weights=np.array(model.weights),
        )

    def decide(
        self, catch_t: np.ndarray, boat_days: np.ndarray, cpue: np.ndarray, fishing_power: float
    ) -> Decision:
        """Take in the next year's data, by period, and apply the data rules and the strategy."""
        self.row += 1
        procedure, model, row = self.procedure, self.model, self.row
        rules, advice, settings = procedure.rules, procedure.advice, procedure.subject.settings
        sufficient = boat_days.sum() >= rules.min_days_year
        is_open = model.fixed_availability[row] + model.availability_design[row].sum(axis=1) > 0
        used = (
            (boat_days >= rules.min_days_period)
            & is_open
            & (sufficient or rules.low_data_years == "fit")
        )
        power = fishing_power if sufficient else self.strategy.fishing_power
        model.catch_t[row], model.fitted[row] = catch_t, used
        model.observed[row] = np.where(used, cpue / power, 1.0)
        if settings.full_weight_days and not sufficient:
            model.weights[row] = min(1.0, boat_days.sum() / settings.full_weight_days)  # type: ignore[index]
        effort = boat_days * np.isin(np.arange(boat_days.size) + 1, advice.open_periods or [])
        if effort.sum() >= rules.min_days_period and not advice.effort_pattern_years:
            self.strategy = replace(self.strategy, effort_shares=effort / effort.sum())
        if not sufficient:
            return Decision("not_assessed")

        limits, year = settings.estimation, int(procedure.subject.years[row])
        fit = refit(model, procedure.subject.parameters, self.x)
        problem = replace(procedure.subject.problem, model=model)
        if "hyperstability" in fit.on_bound:  # where the assessment holds it
            fit = fit_problem(problem, limits, self.x)
        if advice.target_from == "reference_years":  # which needs no scale
            fit = with_scale_held(problem, fit, limits)
        self.strategy = self.strategy.with_power(float(power))
        if fit.fault(limits.max_gradient) or log_k_se(fit) > limits.max_log_k_se:
            return Decision("failed")
        self.x = fit.x
        closes = branch_on_breach(year, self.findings, advice.max_years_between_breaches).closed
        tae, status, below = map(
            float, _advise(model, replace(self.strategy, breach_closes=closes), fit.x, row)
        )
        self.findings.append(Finding(year, bool(below), bool(below and closes), True))
        return Decision("assessed", tae, self.findings[-1].closed, status)


@jax.jit
def _advise(model: ProductionModel, strategy: Strategy, x: Array, row: Array) -> tuple[Array, ...]:
    """The advice as of the end of one year, which may be followed by empty ones."""
    stock, start = model.unfished(x)

    def one_year(state: State, forcing: Forcing) -> tuple[State, State]:
        after = run(stock, state, jax.tree.map(lambda series: series[None], forcing))[0]
        return after, after

    forcing = Forcing(*jnp.broadcast_arrays(*model.forcing(x)))
    then = jax.tree.map(lambda states: states[row], jax.lax.scan(one_year, start, forcing)[1])
    derived = model.derived(x)
    biomass = derived["spawning_biomass_t"]
    derived |= then._asdict() | {
        "spawning_biomass_t": biomass[jnp.minimum(jnp.arange(biomass.size), row)],
        "mean_recruitment": model.multipliers(x).mean(where=jnp.arange(1, biomass.size) <= row),
    }
    advice = strategy.derived(
        jnp.concatenate([jnp.ravel(derived[name]) for name in production.state_names(model)])
    )
    return advice["tae"], advice["b_over_bmsy"][-1], advice["below_limit"]
