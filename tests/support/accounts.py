"""A logbook small enough to add up by hand, and its study as far as what is disclosed."""

import pandas as pd

from prawnstock.engine.fishery import Fishery
from prawnstock.engine.pipeline import calculate
from prawnstock.report.document.settings import ReportSettings
from support.examples import changed
from support.files import GRID, write

STAGES = ["ingest", "reconcile", "sufficiency", "split", "power", "cpue", "ledger", "disclosure"]


def days(vessel, month, count, kg, longitude=128.0):
    return [(vessel, f"{month}-{day + 1:02d}", -13.0, longitude, 20, kg) for day in range(count)]


def logbook(secret_days=4, secret_kg=777):
    rows = [
        *days("A", "2018-08", 6, 50),  # before the first year
        *days("A", "2019-08", 10, 100),
        *days("B", "2019-08", 10, 300),
        *days("A", "2020-05", 5, 200),
        *days("A", "2020-08", 20, 100),
        *days("B", "2020-08", 20, 100),
        *days("B", "2020-09", 6, 500, longitude=129.5),  # outside the region
        *days("A", "2020-10", secret_days, secret_kg),
        ("A", "never", -13.0, 128.0, 20, 123),
    ]
    return pd.DataFrame(
        rows, columns=["vessel", "date", "latitude", "longitude", "hours", "catch_kg"]
    )


def study(folder, log, changes=None, **files):
    files = {
        "logbook": log,
        "grid": GRID,
        "fishing_power": "year,fishing_power\n2019,2\n2020,4\n",
    } | files
    for name, content in files.items():
        write(folder / f"{name}.csv", content)
    settings = {
        "title": "Test",
        "region": "JBG",
        "calendar": {"first_year": 2019},
        "inputs": {name: f"{name}.csv" for name in files},
        "sufficiency": {"min_days_year": 10, "min_days_period": 5},
        "power": {"base_year": 2019},
        "cpue": {},
    }
    fishery = Fishery.model_validate(changed(settings, changes or {}))
    # The report section switches the disclosure stage on; nothing here needs the rest of it.
    fishery = fishery.model_copy(update={"report": ReportSettings()})
    return fishery, calculate(fishery, folder, STAGES)


def entries(table):
    return {row.item: (row.rows, round(row.tonnes, 6)) for row in table.itertuples()}
