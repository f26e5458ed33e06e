"""A small clean logbook, and ways to write and ingest it."""

import datetime

import numpy as np
import pandas as pd

from prawnstock.engine.fishery import Inputs
from prawnstock.engine.settings.common import Species
from prawnstock.inputs.ingest.ingestion import ingest_inputs
from prawnstock.inputs.settings import IngestSettings

# Cells from 14°S to 12°S and 127°E to 130°E. The region is the part west of 129°E.
GRID = pd.DataFrame(
    [
        (round(-13.95 + i / 10, 2), round(127.05 + j / 10, 2), "JBG" if j < 20 else "FB")
        for i in range(20)
        for j in range(30)
    ],
    columns=["latitude", "longitude", "region"],
)


def clean_logbook(rows=120, seed=0):
    """One row a vessel and day. Positions are in whole tenths of a minute times three."""
    rng = np.random.default_rng(seed)
    start = datetime.date(1998, 1, 1)
    return pd.DataFrame(
        {
            "vessel": rng.choice(["SEA STAR", "ÉLAN", "007", "12"], rows),
            "date": [
                start + datetime.timedelta(int(d))
                for d in np.sort(rng.choice(1400, rows, replace=False))
            ],
            "latitude": (-12.005 - rng.integers(398, size=rows) * 0.005).round(3),
            "longitude": (127.005 + rng.integers(598, size=rows) * 0.005).round(3),
            "hours": rng.integers(130, 240, rows) / 10,
            "banana_kg": rng.integers(0, 6000, rows) / 2 * (rng.random(rows) > 0.1),
        }
    )


def write(path, content):
    if isinstance(content, pd.DataFrame):
        content = content.to_csv(index=False, lineterminator="\n")
    path.write_bytes(content.encode() if isinstance(content, str) else content)


def ingest(folder, logbook, settings=None, inputs=None, **options):
    """`logbook` is one file's content, or several by name; `options` are the input's settings."""
    files = logbook if isinstance(logbook, dict) else {"logbook.csv": logbook}
    for name, content in files.items():
        write(folder / name, content)
    tables = {"grid": GRID} | (inputs or {})
    for name, content in tables.items():
        if not isinstance(content, dict | None):
            write(folder / f"{name}.csv", content)
            tables[name] = {"path": f"{name}.csv"}
    tables["logbook"] = {"files": list(files)} | options
    species = Species(group="banana", target="redleg", other="white")
    return ingest_inputs(
        Inputs(**tables), 4, "JBG", species, IngestSettings(**settings or {}), folder
    )


def assert_same(tables, expected):
    """The same boat days, however many records made each."""
    pd.testing.assert_frame_equal(
        *(t["logbook"].drop(columns="records") for t in (tables, expected)), check_exact=True
    )
