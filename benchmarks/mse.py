"""The strategy evaluation's projection beside the same loop in C, and with more replicates."""

import ctypes
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import jax
import numpy as np
from examples import read, stored
from harness import Bench, Row, Timed, apart, beside, call, compared, largest_gap, timed

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.study import load_fishery
from prawnstock.review.mse.evaluation import Evaluation
from prawnstock.review.mse.performance import METRICS
from prawnstock.review.mse.rules import controls_of
from prawnstock.review.mse.study import evaluation_from
from prawnstock.review.mse.world import World, draw

COMPARED = {
    "spawning_biomass_t": 0,
    "catch_t": 1,
    "catch_value": 2,
    "boat_days": 3,
    "p_closure": 8,
    "p_below_blim": 11,
}


def evaluation_of(folder: Path, replicates: int) -> Evaluation:
    fishery = load_fishery("jbg_redleg", BUNDLED)
    settings = {f"advice.{key}": value for key, value in fishery.advice} | {
        "mse": fishery.mse.model_copy(update={"replicates": replicates})
    }
    return evaluation_from(partial(read, folder), settings.get, BUNDLED)


def in_c(library: ctypes.CDLL, evaluation: Evaluation, world: World) -> partial:
    """The loop, ready to run: its arguments are packed first, as ours are."""
    settings, shared, keep = evaluation.settings, evaluation.conditions, []

    def pointer(*parts: object, dtype: type = float) -> ctypes.c_void_p:
        keep.append(np.concatenate([np.ravel(part) for part in parts]).astype(dtype))
        return keep[-1].ctypes.data_as(ctypes.c_void_p)

    draws = draw(range(settings.replicates), len(evaluation.pool), settings)
    luck = [*(pointer(series.T) for series in draws[:3]), pointer(draws.climate.T, dtype=np.int64)]
    common = pointer(
        shared.price_per_t,
        shared.is_late,
        shared.opens_season,
        shared.windows,
        shared.cpue_sigma,
        shared.low_cpue_sigma,
        shared.low_cpue_t,
    )
    el_nino, calls = pointer(evaluation.pool["phase"] < 0), []
    out = np.zeros((len(evaluation.rules), len(world.b_msy), settings.replicates, 13))
    for i, rule in enumerate(evaluation.rules.values()):
        c = controls_of(rule, evaluation.advised)
        packed = pointer(
            c.is_open,
            c.open_in_el_nino,
            *c.stick[1:],
            c.hockey_stick,
            c.moves_effort,
            c.trigger_t,
            c.max_boat_days,
        )
        for j in range(len(world.b_msy)):
            w = jax.tree.map(
                lambda part, j=j: part[..., j, 0],
                world._replace(climate_effects=world.climate_effects[..., None]),
            )
            case = pointer(
                *w.stock[:2],
                w.availability,
                w.effort_shares,
                w.month_factors,
                w.start.spawned_t,
                w.recent_t,
                *w.stock[2:5],
                w.start.survivors,
                w.b_msy,
                w.b_lim,
                w.f_target,
                w.catchability,
                w.fishing_power,
                w.power_step,
                w.recruitment_sigma,
                w.repeats_below,
                w.implementation_sigma,
                w.delays,
                w.always_doubles,
                w.last_catch_t,
                w.recruitment_shift,
            )
            where = out[i, j].ctypes.data_as(ctypes.c_void_p)
            calls.append(
                (
                    case,
                    packed,
                    common,
                    pointer(w.climate_effects),
                    el_nino,
                    len(evaluation.pool),
                    pointer(w.deviations),
                    len(w.deviations),
                    *luck,
                    settings.replicates,
                    settings.years,
                    where,
                )
            )

    def run(_: list) -> np.ndarray:
        out[:] = 0
        for arguments in calls:
            library.project(*arguments)
        return out

    return partial(run, keep)


def ours(folder: Path, replicates: int, repeats: int) -> Timed:
    """The whole grid of rules, models and sensitivities, once it is compiled."""
    evaluation = evaluation_of(folder, replicates)
    world = evaluation.world(evaluation.settings.all_sensitivities)
    run = timed(
        lambda: np.array([evaluation.project(world, r)[0] for r in evaluation.rules.values()]),
        repeats,
        warm=True,
    )
    return run._replace(answer=[run.answer[:, METRICS.index(metric)] for metric in COMPARED])


def theirs(folder: Path, replicates: int, repeats: int, library: Path) -> Timed:
    evaluation = evaluation_of(folder, replicates)
    world = evaluation.world(evaluation.settings.all_sensitivities)
    run = timed(in_c(ctypes.CDLL(str(library)), evaluation, world), repeats, warm=True)
    means = [run.answer[..., column] / evaluation.settings.years for column in COMPARED.values()]
    return Timed(run.seconds, means)


def beside_c(bench: Bench) -> Iterator[Row]:
    source, library = Path(__file__).with_name("projection.c"), bench.scratch / "projection.so"
    call(
        ["cc", "-O3", "-march=native", "-shared", "-fPIC", "-o", library, source, "-lm"],
        bench.scratch,
    )
    work = stored("jbg_redleg", bench), 200, bench.size(3, 1)
    own, peer = apart(ours, *work), apart(theirs, *work, library)
    gap = largest_gap(own.answer, peer.answer, floor=1e-6)
    yield compared("projection", "C", own, peer, gap, 1e-9, "Gap in any replicate's statistics")


def evaluate(folder: Path, replicates: int) -> Timed:
    evaluation = evaluation_of(folder, replicates)
    return timed(lambda: evaluation.merge([evaluation.part()]))._replace(answer=None)


def at_scale(bench: Bench) -> Iterator[Row]:
    folder, usual = stored("jbg_redleg", bench), bench.size(200, 20)
    large, small = (apart(evaluate, folder, count) for count in (10 * usual, usual))
    yield beside("replicates", "a tenth of the replicates", large, small)
