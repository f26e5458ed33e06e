"""The examples' tables and inputs, as the benchmarks need them. None of this is timed."""

from pathlib import Path

import numpy as np
import pandas as pd
from harness import Bench, apart, on_cores

from prawnstock.commands.init import init_study
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.study import load_fishery, load_settings
from prawnstock.simulate.settings import Simulation

_STAGES = {
    "jbg_redleg": "ingest sufficiency split power cpue operating_models",
    "npf_tiger": "ingest sufficiency split power tally",
}


def stored(example: str, bench: Bench) -> Path:
    """A folder with the example's tables, which are worked out once in a run."""
    if not (folder := bench.scratch / f"{example}_tables").exists():
        with on_cores(2):
            apart(_store, example, folder)
    return folder


def read(folder: Path, name: str) -> pd.DataFrame | None:
    """One of those tables, or None if it is empty."""
    path = folder / f"{name}.parquet"
    return pd.read_parquet(path) if path.exists() else None


def _store(example: str, folder: Path) -> None:
    init_study(study := folder.with_name(example), example)
    for name, table in calculate(
        load_fishery(example, study), study, _STAGES[example].split()
    ).items():
        if len(table):
            (path := folder / f"{name}.parquet").parent.mkdir(parents=True, exist_ok=True)
            table.to_parquet(path)


def write_samples(path: Path, count: int) -> None:
    """So many species samples, from the truth behind jbg_redleg."""
    from prawnstock.simulate.grounds import draw_places, draw_shares, make_grid

    truth = load_settings(BUNDLED / "config/simulations/jbg_redleg.yaml", Simulation)
    rng = np.random.default_rng(1)
    samples = draw_places(make_grid(truth), count, 3, truth, rng).assign(
        date=np.sort(rng.choice(pd.date_range("1980-01-01", "2021-12-31"), count))
    )
    total_kg, share = rng.lognormal(np.log(12), 0.5, count), draw_shares(samples, truth, rng)
    samples[["date", "latitude", "longitude"]].assign(
        redleg_kg=(total_kg * share).round(2), white_kg=(total_kg * (1 - share)).round(2)
    ).to_csv(path, index=False)
