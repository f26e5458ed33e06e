"""Studies of a few small files, as someone with another fishery's data writes them."""

import numpy as np
import pandas as pd
import yaml

from prawnstock.commands.check import check_fishery
from prawnstock.engine.layout import fishery_config
from prawnstock.engine.pipeline import calculate
from prawnstock.engine.study import load_fishery
from support.files import write

YEARS = np.arange(2000, 2010)
ANNUAL = pd.DataFrame(
    {
        "year": YEARS,
        "catch_t": 100.0 + 10 * np.arange(10),
        "boat_days": 200.0 + 50 * np.arange(10),
        "value": 9 - 0.5 * np.arange(10),
    }
)
BY_YEAR = {
    "title": "Hake",
    "calendar": {"first_year": 2000, "periods_per_year": 1},
    "inputs": {"annual_catch": "data.csv", "boat_days": "data.csv"},
    "biomass_dynamics": {},
}


def write_study(folder, settings, **files):
    for name, content in files.items():
        write(folder / f"{name}.csv", content)
    (path := folder / fishery_config("own")).parent.mkdir(parents=True, exist_ok=True)
    path.write_text(settings if isinstance(settings, str) else yaml.safe_dump(settings))


def checked(folder, settings, **files):
    write_study(folder, settings, **files)
    return check_fishery("own", folder)


def series_of(folder, settings, **files):
    """The tables as far as `series/`."""
    write_study(folder, settings, **files)
    stages = ["ingest", "sufficiency", "split", "power", "cpue", "ledger", "series"]
    return calculate(load_fishery("own", folder), folder, stages)


def notes_in(tables, level):
    notes = pd.concat([table for name, table in tables.items() if name.endswith("/notes")])
    return " ".join(notes.loc[notes["level"] == level, "message"])
