"""Ingestion of a clean logbook beside a bare pyarrow read: python benchmarks/ingestion.py [ROWS].

Each measurement has a fresh process, as each job of the workflow does. The sizes take turns, so
that a change in the machine's load falls on all alike.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv

from prawnstock.artifacts import write_artifact
from prawnstock.ingest import ingest_inputs
from prawnstock.layout import BUNDLED
from prawnstock.provenance import Provenance
from prawnstock.settings import Inputs, Species

DAYS = 15_000
REPEATS = 5


def write_logbook(path: Path, rows: int) -> None:
    """One row a vessel and day, in random order, with the example's columns and precision."""
    rng = np.random.default_rng(1)
    vessels = max(300, 2 * rows // DAYS)
    day, vessel = np.divmod(rng.choice(DAYS * vessels, rows, replace=False), vessels)
    columns = {
        "vessel": pa.array([f"V{i:04d}" for i in range(vessels)]).take(vessel),
        "date": np.datetime64("1980-01-01") + day,
        "latitude": rng.uniform(-14.59, -12.81, rows).round(3),
        "longitude": rng.uniform(127.41, 129.59, rows).round(3),
        "hours": rng.uniform(2, 24, rows).round(1),
        "banana_kg": rng.lognormal(6, 0.8, rows).astype(int),
    }
    csv.write_csv(pa.table(columns), path, csv.WriteOptions(quoting_style="none"))


def measure(path: Path) -> dict[str, float]:
    """The seconds that each task takes, and the peak memory of ingestion and storage."""
    inputs = Inputs.model_validate(
        {"logbook": str(path), "grid": str(BUNDLED / "resources/jbg_redleg/grid.csv")}
    )
    made = Provenance(
        rule="", fishery="", simulated=True, inputs={}, files={}, settings={}, code="", libraries={}
    )
    marks = [time.perf_counter()]
    logbook = ingest_inputs(inputs, 4, "JBG", Species(group="banana"))["logbook"]
    marks.append(time.perf_counter())
    write_artifact(path.with_suffix(".parquet"), "ingest/logbook", logbook, made)
    marks.append(time.perf_counter())
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    bare = csv.read_csv(path)
    marks.append(time.perf_counter())
    if (len(logbook), logbook["catch_kg"].sum()) != (len(bare), bare["banana_kg"].to_numpy().sum()):
        raise SystemExit("The two readers disagree.")
    return dict(zip(("ingest", "store", "read"), np.diff(marks), strict=True), peak_mb=peak_mb)


def measure_after_imports(tiny: Path, path: Path) -> dict[str, float]:
    measure(tiny)
    return measure(path)


def apart(function: Any, *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def main(rows: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        tiny, *paths = (Path(folder, f"{count}.csv") for count in (1000, rows, 10 * rows))
        for path in (tiny, *paths):
            apart(write_logbook, path, int(path.stem))
        runs = [
            {"rows": int(path.stem), **apart(measure_after_imports, tiny, path)}
            for _ in range(REPEATS)
            for path in paths
        ]
    median = pd.DataFrame(runs).groupby("rows").median()
    for count, r in median.iterrows():
        print(
            f"{count:>10,} rows: pyarrow {r['read']:.3f} s; ingestion {r['ingest']:.2f} s "
            f"({r['ingest'] / r['read']:.1f} ×); with storage "
            f"{(r['ingest'] + r['store']) / r['read']:.1f} ×; peak {r['peak_mb']:,.0f} MB"
        )
    print(
        f"Ten times the rows: {median['ingest'].iloc[1] / median['ingest'].iloc[0]:.1f} × the time"
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000)
