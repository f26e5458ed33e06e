"""Ingestion of a clean logbook beside a bare pyarrow read."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
from harness import Bench, Row, Timed, apart, beside, compared, largest_gap, median_of, timed
from pyarrow import csv

from prawnstock.engine.layout import BUNDLED

DAYS = 15_000


def write_logbook(path: Path, rows: int) -> None:
    """One row a vessel and day, in random order, with the example's columns and precision."""
    rng = np.random.default_rng(1)
    vessels = max(300, 2 * rows // DAYS)
    day, vessel = np.divmod(rng.choice(DAYS * vessels, rows, replace=False), vessels)
    columns = {
        "vessel": pa.array([f"V{i:04d}" for i in range(vessels)]).take(vessel),
        "date": np.datetime64("1980-01-01") + day.astype("timedelta64[D]"),
        "latitude": rng.uniform(-14.59, -12.81, rows).round(3),
        "longitude": rng.uniform(127.41, 129.59, rows).round(3),
        "hours": rng.uniform(2, 24, rows).round(1),
        "banana_kg": rng.lognormal(6, 0.8, rows).astype(int),
    }
    csv.write_csv(pa.table(columns), path, csv.WriteOptions(quoting_style="none"))


def ours(tiny: Path, path: Path, store: bool) -> list[Timed]:
    """Ingestion, and then with its storage too. The tiny file takes the cost of imports."""
    from prawnstock.engine.artifacts import write_artifact
    from prawnstock.engine.fishery import Inputs
    from prawnstock.engine.provenance import Provenance
    from prawnstock.engine.settings.common import Species
    from prawnstock.inputs.ingest.ingestion import ingest_inputs

    def ingest(file: Path) -> Timed:
        grid = BUNDLED / "resources/jbg_redleg/grid.csv"
        inputs = Inputs.model_validate({"logbook": str(file), "grid": str(grid)})
        return timed(lambda: ingest_inputs(inputs, 4, "JBG", Species(group="banana"))["logbook"])

    def write(read: Timed) -> Timed:
        target = path.with_suffix(".parquet")
        written = timed(lambda: write_artifact(target, "ingest/logbook", read.answer, made))
        return written._replace(seconds=read.seconds + written.seconds)

    made = Provenance(
        rule="", fishery="", simulated=True, inputs={}, files={}, settings={}, code="", libraries={}
    )
    write(ingest(tiny))
    read = ingest(path)
    runs, logbook = [read, write(read)] if store else [read], read.answer
    days = logbook["date"].to_numpy().astype("datetime64[D]").astype(int)
    totals = [len(logbook), logbook["vessel"].nunique(), days.sum()]
    totals += [logbook[name].sum() for name in ("hours", "catch_kg")]
    return [run._replace(answer=totals) for run in runs]


def theirs(tiny: Path, path: Path) -> Timed:
    csv.read_csv(tiny)
    read = timed(lambda: csv.read_csv(path))
    table = read.answer
    totals = [len(table), len(table["vessel"].unique()), table["date"].to_numpy().astype(int).sum()]
    totals += [table[name].to_numpy().sum() for name in ("hours", "banana_kg")]
    return read._replace(answer=totals)


def beside_pyarrow(bench: Bench) -> Iterator[Row]:
    rows = bench.size(1_000_000, 20_000)
    tiny, usual, large = (bench.scratch / f"{count}.csv" for count in (1000, rows, 10 * rows))
    for path in (tiny, usual, large):
        apart(write_logbook, path, int(path.stem))
    # The two take turns, so that a change in the machine's load falls on both.
    runs = [
        (*apart(ours, tiny, usual, True), apart(theirs, tiny, usual))
        for _ in range(bench.size(5, 1))
    ]
    read, stored, bare = map(median_of, zip(*runs, strict=True))
    (large_read,), large_bare = apart(ours, tiny, large, False), apart(theirs, tiny, large)
    for case, own, peer in [
        ("ingest", read, bare),
        ("ingest_and_store", stored, bare),
        ("ingest_large", large_read, large_bare),
    ]:
        gap = largest_gap(own.answer, peer.answer)
        yield compared(case, "pyarrow", own, peer, gap, 1e-12, "Gap in the counts and totals")
    yield beside("ingest_scaling", "a tenth of the rows", large_read, read)
