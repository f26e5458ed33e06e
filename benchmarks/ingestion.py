"""Ingestion of a clean logbook beside a bare pyarrow read: python benchmarks/ingestion.py [ROWS].

Each measurement has a process of its own, so that its peak memory is its own.
"""

import multiprocessing
import resource
import statistics
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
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


def measure(path: Path, repeats: int) -> dict[str, float]:
    """Median seconds of each task, taken in turns, and the peak memory of the first ingestion."""
    inputs = Inputs.model_validate(
        {"logbook": str(path), "grid": str(BUNDLED / "resources/jbg_redleg/grid.csv")}
    )
    made = Provenance(
        rule="", fishery="", simulated=True, inputs={}, files={}, settings={}, code="", libraries={}
    )
    times, peak_mb = [], 0.0
    for _ in range(repeats):
        marks = [time.perf_counter()]
        logbook = ingest_inputs(inputs, 4, "JBG", Species(group="banana"))["logbook"]
        marks.append(time.perf_counter())
        write_artifact(path.with_suffix(".parquet"), "ingest/logbook", logbook, made)
        marks.append(time.perf_counter())
        peak_mb = peak_mb or resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        bare = csv.read_csv(path)
        marks.append(time.perf_counter())
        if (len(logbook), logbook["catch_kg"].sum()) != (
            bare.num_rows,
            bare["banana_kg"].to_numpy().sum(),
        ):
            raise SystemExit("The two readers disagree.")
        del logbook, bare
        times.append(np.diff(marks))
    ingest, store, read = (statistics.median(column) for column in zip(*times, strict=True))
    return {"ingest": ingest, "store": store, "read": read, "peak_mb": peak_mb}


def apart(function: Any, *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def main(rows: int) -> None:
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for count in (rows // 10, rows, 10 * rows):
            path = Path(folder, "logbook.csv")
            apart(write_logbook, path, count)
            results.append(r := apart(measure, path, REPEATS))
            growth = (
                f"; {r['ingest'] / results[-2]['ingest']:.1f} × the last" if results[1:] else ""
            )
            print(
                f"{count:>10,} rows: pyarrow {r['read']:.3f} s; ingestion {r['ingest']:.2f} s "
                f"({r['ingest'] / r['read']:.1f} ×{growth}); with storage "
                f"{(r['ingest'] + r['store']) / r['read']:.1f} ×; peak {r['peak_mb']:,.0f} MB"
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000)
