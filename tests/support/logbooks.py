"""Logbooks as they are after ingestion, and studies moved to another time of year."""

import numpy as np
import pandas as pd

from prawnstock.engine.layout import BUNDLED
from prawnstock.engine.tables import TABLES
from prawnstock.index.power.variables import tide


def logbook_of(rows, first_month=1):
    """As `ingest/logbook`, by quarter."""
    rows = pd.DataFrame(rows)
    place = {"latitude": -13.0, "longitude": 128.0, "cell": 1, "region": "A", "in_region": True}
    defaults = place | {"records": 1, "hours": np.nan}
    rows = rows.assign(**{name: value for name, value in defaults.items() if name not in rows})
    dates = pd.to_datetime(rows["date"])
    shifted = dates - pd.DateOffset(months=first_month - 1)
    return TABLES["ingest/logbook"].conform(
        rows.assign(date=dates, year=shifted.dt.year, period=shifted.dt.quarter)
    )


def later(month):
    """Six months on."""
    return (month + 5) % 12 + 1


# The settings of jbg_redleg, for its files six months later.
FROM_JULY = {
    "calendar.first_month": 7,
    "inputs.logbook.covariates": {"own_tide": "number"},
    "power.terms.3.formula": "own_tide",
    "split.seasons": [["10-01", "12-15"], ["02-01", "05-30"]],
    "indicators.trigger.seasons": [[10, 12], [2, 6]],
    "indicators.grades": {"month": 2, "season": [2, 6]},
    "mse.seasons": [[10, 12], [1, 6]],
    "mse.late_months": [2, 3, 4],
    "mse.operating.recruitment_from_month": 7,
    "mse.standard_rules": ["HCR1", "HCR2", "HCR4"],
    "report.cpue_months": [2, 3, 4],
}


def write_redleg_from_july(study):
    """The files of jbg_redleg, with its fishing six months later and its climate a year later.

    Each day keeps its tide. February has no room for the last days of August, nor a short month
    for a 31st, so twins of the vessels fish those.
    """
    (folder := study / "resources/jbg_redleg").mkdir(parents=True, exist_ok=True)
    files = {
        path.stem: pd.read_csv(path) for path in (BUNDLED / "resources/jbg_redleg").glob("*.csv")
    }
    logbook, vessels, grades = files["logbook"], files["vessels"], files["size_grades"]
    logbook["own_tide"] = tide(pd.to_datetime(logbook["date"]))
    for dated in (logbook, files["species_samples"]):
        dated["date"] = pd.to_datetime(dated["date"]) + pd.DateOffset(months=6)
    logbook["vessel"] += logbook.groupby(["vessel", "date"]).cumcount().map("T".__mul__)
    files["vessels"] = pd.concat(
        vessels.assign(vessel=vessels["vessel"] + "T" * n) for n in range(4)
    )
    grades["year"] += grades["month"] > 6
    for monthly in (grades, files["prices"]):
        monthly["month"] = later(monthly["month"])
    for climate in (files["soi"], files["rainfall"]):
        climate["year"] += 1
    for name, table in files.items():
        table.to_csv(folder / f"{name}.csv", index=False)
