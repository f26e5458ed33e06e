"""The species split and fishing power, on many boat days."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from examples import read, stored
from harness import Bench, Row, Timed, apart, beside, timed

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.study import load_fishery
from prawnstock.index.power.estimate import estimate_fishing_power
from prawnstock.index.split.catch import split_catch

VESSELS = 300


def standardise(folder: Path, rows: int) -> Timed:
    """The example's models, with vessel effects, on so many boat days."""
    values = load_fishery("jbg_redleg", BUNDLED).plain()
    values["power"]["terms"] = [
        *({"formula": f, "role": "abundance"} for f in ("C(year)", "C(month)", "depth", "tide")),
        *({"formula": f, "role": "efficiency"} for f in ("C(vessel)", "log(hours)")),
    ]
    fishery = Fishery.model_validate(values)
    rng, example = np.random.default_rng(1), read(folder, "ingest/logbook").query("in_region")
    day, vessel = np.divmod(np.sort(rng.choice(15_000 * VESSELS, rows, replace=False)), VESSELS)
    dates = pd.Series(np.datetime64("1980-01-01", "ms") + day.astype("timedelta64[D]"))
    logbook = example.sample(rows, replace=True, random_state=1, ignore_index=True).assign(
        vessel=pd.array([f"V{i}" for i in range(VESSELS)]).take(vessel),
        date=dates,
        year=dates.dt.year,
        period=dates.dt.quarter,
    )
    grid, periods = read(folder, "ingest/grid"), read(folder, "sufficiency/periods")
    samples = read(folder, "ingest/species_samples")

    def work() -> pd.DataFrame:
        catch = split_catch(logbook, samples, grid, periods, fishery.split)["catch"]
        return estimate_fishing_power(catch, None, grid, periods, fishery.power)["coefficients"]

    run = timed(work)
    sizes = run.answer.groupby("part").size()
    if len(sizes) < 2 or (sizes < VESSELS).any():
        raise RuntimeError("The model lacks a part, or its vessel effects.")
    return run


def at_scale(bench: Bench) -> Iterator[Row]:
    rows, folder = bench.size(1_000_000, 200_000), stored("jbg_redleg", bench)
    whole, quarter = (apart(standardise, folder, count) for count in (rows, rows // 4))
    yield beside("standardise", "a quarter of the days", whole, quarter)
