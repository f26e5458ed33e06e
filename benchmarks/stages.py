"""Each stage's time and peak memory, for jbg_redleg and for ten times as much of it."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from examples import write_samples
from harness import Bench, Row, apart, beside

from prawnstock.commands.init import init_study
from prawnstock.engine.artifacts import read_artifact
from prawnstock.engine.layout import results_folder
from prawnstock.engine.stages import STEPS
from prawnstock.engine.study import load_fishery
from workflow import FISHERY, QUICK, change, computed, keep_logs, snakemake

LARGE = 10
MEASURES = ["seconds", "cpu_seconds", "peak_mb"]
SCALED = ["ingest/logbook", "ingest/vessels", "ingest/species_samples"]


def enlarge(study: Path, scale: int) -> None:
    """Each vessel gains sisters, which fish its days with catches of their own."""
    folder, rng = study / "resources" / FISHERY, np.random.default_rng(1)
    for name in ("logbook", "vessels"):
        rows = pd.read_csv(path := folder / f"{name}.csv")
        rows = pd.concat(rows.assign(vessel=rows["vessel"] + f"S{i}") for i in range(scale))
        if name == "logbook":
            luck = rng.lognormal(-(0.1**2) / 2, 0.1, len(rows))
            rows["banana_kg"] = (rows["banana_kg"] * luck).round().astype(int)
        rows.to_csv(path, index=False)
    samples = folder / "species_samples.csv"
    write_samples(samples, scale * len(pd.read_csv(samples)))
    change(study, {"mse.replicates": scale * load_fishery(FISHERY, study).mse.replicates})


def at_two_sizes(bench: Bench) -> Iterator[Row]:
    (file := bench.results / "stages.parquet").unlink(missing_ok=True)
    runs, jobs, sizes = [], [], []
    for scale in (1, LARGE):
        init_study(study := bench.scratch / f"times_{scale}", FISHERY)
        change(study, bench.size({}, QUICK))
        if scale > 1:
            apart(enlarge, study, scale)
        runs.append(snakemake(study))
        keep_logs(study, f"times_{scale}", bench)
        jobs += [job | {"scale": scale} for job in computed(study)]
        results = study / results_folder(FISHERY)
        sizes.append([len(read_artifact(results / f"{name}.parquet")) for name in SCALED])
    if not np.allclose(np.divide(sizes[1], sizes[0]), LARGE, rtol=0.01):
        raise RuntimeError(f"The larger study read {sizes[1]} rows, against {sizes[0]}.")

    table = pd.DataFrame(jobs)[["rule", "scale", *MEASURES]]
    table.insert(0, "stage", [STEPS[rule.removesuffix("_part")].folder for rule in table["rule"]])
    table.assign(quick=bench.quick).to_parquet(file, index=False)
    shown = table.pivot_table(MEASURES, "stage", "scale", "max", sort=False)
    print(f"{shown.round(1).to_string()}\n\nWrote {file}.")
    yield beside("scale", "the usual size", runs[1], runs[0])
