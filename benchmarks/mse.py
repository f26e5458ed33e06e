"""The strategy evaluation's projection beside the same loop in C: python benchmarks/mse.py."""

import ctypes
import resource
import shutil
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

import jax
import numpy as np
from ingestion import apart

from prawnstock.layout import BUNDLED
from prawnstock.mse.evaluation import Evaluation
from prawnstock.mse.performance import METRICS
from prawnstock.mse.rules import controls_of
from prawnstock.mse.study import evaluation_from
from prawnstock.mse.world import World, draw
from prawnstock.pipeline import calculate
from prawnstock.schemas import Tables
from prawnstock.study import load_fishery

REPEATS = 5
COMPARED = {
    "spawning_biomass_t": 0,
    "catch_t": 1,
    "catch_value": 2,
    "boat_days": 3,
    "p_closure": 8,
    "p_below_blim": 11,
}


def evaluation_of(tables: Tables, replicates: int) -> Evaluation:
    fishery = load_fishery("jbg_redleg", BUNDLED)
    settings = {f"advice.{key}": value for key, value in fishery.advice} | {
        "mse": fishery.mse.model_copy(update={"replicates": replicates})
    }
    return evaluation_from(tables.get, settings.get, BUNDLED)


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


def beside_c(tables: Tables) -> tuple[float, float]:
    """The median seconds of ours and of C's, for the whole grid on one core."""
    evaluation = evaluation_of(tables, 200)
    world = evaluation.world(evaluation.settings.all_sensitivities)
    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder, "projection.so")
        subprocess.run(
            [
                "cc",
                "-O2",
                "-shared",
                "-fPIC",
                "-o",
                built,
                Path(__file__).with_name("projection.c"),
                "-lm",
            ],
            check=True,
        )
        theirs = in_c(ctypes.CDLL(str(built)), evaluation, world)
    times = []
    for _ in range(REPEATS + 1):
        marks = [time.perf_counter()]
        ours = np.array([evaluation.project(world, rule)[0] for rule in evaluation.rules.values()])
        marks.append(time.perf_counter())
        totals = theirs()
        times.append(np.diff([*marks, time.perf_counter()]))
    for metric, column in COMPARED.items():
        np.testing.assert_allclose(
            ours[:, METRICS.index(metric)],
            totals[..., column] / evaluation.settings.years,
            rtol=1e-9,
        )
    return tuple(np.median(times[1:], axis=0))  # the first run compiles


def peak_mb(tables: Tables, replicates: int) -> float:
    evaluation = evaluation_of(tables, replicates)
    evaluation.merge([evaluation.part()])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def operating_tables() -> Tables:
    stages = ["ingest", "sufficiency", "split", "power", "cpue", "operating_models"]
    tables = calculate(load_fishery("jbg_redleg", BUNDLED), BUNDLED, stages)
    return {name: table for name, table in tables.items() if len(table) < 5000}


if __name__ == "__main__":
    tables = apart(operating_tables)
    if shutil.which("cc"):
        ours, theirs = apart(beside_c, tables)
        print(
            f"Projecting the grid: {ours:.2f} s; C at -O2 {theirs:.2f} s ({ours / theirs:.2f} × "
            f"its time)"
        )
    else:
        print("Skipped C: apt-get install gcc")
    usual, large = (apart(peak_mb, tables, count) for count in (200, 2000))
    print(f"Peak memory: {usual:.0f} MB, and {large:.0f} MB at ten times the replicates")
