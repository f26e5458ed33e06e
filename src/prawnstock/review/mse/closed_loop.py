"""The closed loop: each simulated year yields data, which the assessment turns into effort."""

from collections.abc import Iterable

import jax
import numpy as np
import pandas as pd

from prawnstock.engine.progress import counted_off
from prawnstock.engine.schemas.names import POOLED
from prawnstock.engine.tables import Tables, whole_stage
from prawnstock.errors import SettingsError
from prawnstock.review.mse.assessor import Assessor, Decision, Procedure
from prawnstock.review.mse.evaluation import Evaluation
from prawnstock.review.mse.performance import (
    Year,
    first_tally,
    performance_rows,
    statistics,
    tallied,
)
from prawnstock.review.mse.projection import Plan, first_memory, fish_year
from prawnstock.review.mse.rules import controls_of
from prawnstock.review.mse.settings import HarvestRule, MseSettings
from prawnstock.review.mse.world import Draws, draw

_fish_year = jax.jit(fish_year)


def replicates_of(evaluation: Evaluation) -> int:
    return evaluation.settings.closed_loop.replicates or evaluation.settings.replicates


def _loop_rule(settings: MseSettings) -> HarvestRule:
    """The advice has a hockey stick, and its whole TAE is for the open months.

    So none of it is lost to a closure, and the shortcut beside it must be the same in both ways.
    """
    rule = settings.rule(settings.closed_loop.rule)
    return rule.model_copy(update={"hockey_stick": True, "moves_effort": 1.0})


def run_part(
    evaluation: Evaluation, procedure: Procedure | None, number: int = 0, parts: int = 1
) -> pd.DataFrame | None:
    """`closed_loop/years` for every so-manyth replicate."""
    if procedure is None or not any(evaluation.weights.values()):
        return None
    own = range(replicates_of(evaluation))[number::parts]
    years = [_run(evaluation, procedure, replicate) for replicate in counted_off(own, "replicates")]
    return pd.concat(years) if years else None


def _run(evaluation: Evaluation, procedure: Procedure, replicate: int) -> pd.DataFrame:
    """One replicate of every model, with the random numbers that the shortcut has.

    With no TAE, the open season is fished at the model's target, as it is in the shortcut.
    """
    settings, world = evaluation.settings, evaluation.base_world
    rule = _loop_rule(settings)
    if rule.function:
        raise SettingsError(
            "mse.closed_loop.rule: a rule with a function cannot be run in the loop."
        )
    if rule.limit_over_msy not in (None, evaluation.advised.limit_over_msy):
        raise SettingsError(
            "mse.closed_loop.rule: the loop has the limit of the advice, and no other."
        )
    if rule.el_nino_closes and evaluation.climate is None:
        raise SettingsError(
            "mse.closed_loop.rule: it needs inputs.soi and inputs.rainfall, or "
            "inputs.climate_phases."
        )
    controls, draws = (
        controls_of(rule, evaluation.advised),
        draw([replicate], len(evaluation.pool), settings),
    )
    periods = procedure.subject.model.catch_t.shape[1]
    noise = np.random.default_rng([settings.seed, replicate, 1]).standard_normal(
        (settings.years, periods)
    )
    sigma = (
        world.observation_sigma
        if settings.closed_loop.observation_sigma is None
        else settings.closed_loop.observation_sigma
    )
    el_nino, memory = evaluation.pool["phase"].to_numpy() < 0, first_memory(world, 1)
    assessors = [Assessor(procedure) for _ in evaluation.weights]
    decisions, frames = [procedure.first] * len(assessors), []
    for number, luck in enumerate(map(Draws._make, zip(*draws, strict=True)), 1):
        tae, closed = (
            np.array([[getattr(d, name)] for d in decisions]) for name in ("tae", "closed")
        )
        power = world.fishing_power + number * world.power_step
        rate = world.catchability * power * np.exp(world.climate_effects[1][luck.climate].T)
        plan = Plan(
            np.where(np.isnan(tae), world.f_target, tae * rate), closed, world.implementation_sigma
        )
        memory, year, monthly = _fish_year(
            world,
            evaluation.conditions,
            controls,
            memory,
            plan,
            luck,
            number,
            el_nino[luck.climate],
            np.ones((12, 1, 1)),
        )
        catch_t, days = (
            np.asarray(series).reshape(periods, 12 // periods, -1).sum(axis=1).T
            for series in monthly
        )
        cpue = catch_t / np.where(days > 0, days, np.inf) * np.exp(sigma * noise[number - 1])
        decisions = [
            assessor.decide(*data)
            for assessor, *data in zip(assessors, catch_t, days, cpue, power[:, 0], strict=True)
        ]
        truth = {name: np.ravel(values) for name, values in year._asdict().items()}
        keys = {
            "operating_model": list(evaluation.weights),
            "replicate": replicate,
            "year": procedure.subject.years[assessors[0].row],
        }
        found = pd.DataFrame(decisions, columns=Decision._fields).drop(columns="closed")
        frames.append(
            pd.DataFrame(keys | truth)
            .join(found)
            .assign(true_b_over_bmsy=truth["spawning_t"] / world.b_msy[:, 0])
        )
    return pd.concat(frames)


def merge(evaluation: Evaluation, parts: Iterable[pd.DataFrame | None]) -> Tables:
    """The `closed_loop/` tables, with the shortcut's results for the same rule and replicates."""
    if not (frames := [part for part in parts if part is not None]):
        return whole_stage("closed_loop")
    order, count = (
        {model: i for i, model in enumerate(evaluation.weights)},
        replicates_of(evaluation),
    )
    table = pd.concat(frames).sort_values(
        ["year", "operating_model", "replicate"],
        key=lambda c: c.map(order) if c.name == "operating_model" else c,
    )
    world, settings = evaluation.base_world, evaluation.settings
    series = (
        table[name].to_numpy(float).reshape(settings.years, len(order), count)
        for name in Year._fields
    )
    tally = first_tally(world, count)
    for year in map(Year._make, zip(*series, strict=True)):
        tally = tallied(tally, year, world)
    values = {
        "known": evaluation.project(world, _loop_rule(settings), count)[0],
        "assessed": statistics(tally, world),
    }
    values["difference"] = values["assessed"] - values["known"]
    performance = []
    for biomass, own in values.items():
        rows = performance_rows(own, evaluation.weights, settings.acceptable_risk, POOLED).assign(
            biomass=biomass
        )
        unknown = ["meets_policy"] * (biomass == "difference") + ["catch_value"] * (
            evaluation.prices is None
        )
        performance.append(rows[~rows["metric"].isin(unknown)])
    pooled = table[table["operating_model"].map(evaluation.weights) > 0]
    both = pd.concat([table, pooled.assign(operating_model=POOLED)], ignore_index=True)
    both["error"] = both["b_over_bmsy"] / both["true_b_over_bmsy"] - 1
    refits = both.groupby("operating_model", sort=False).agg(
        years=("outcome", "size"),
        not_assessed=("outcome", lambda outcomes: (outcomes == "not_assessed").sum()),
        failed=("outcome", lambda outcomes: (outcomes == "failed").sum()),
        median_bias=("error", "median"),
        median_error=("error", lambda errors: errors.abs().median()),
    )
    return whole_stage(
        "closed_loop", years=table, performance=pd.concat(performance), refits=refits.reset_index()
    )
