"""A simulated study of one species, small enough to store, with one quarter that is withheld."""

import numpy as np
import pandas as pd
import yaml

from prawnstock.engine.layout import BUNDLED, fishery_config
from support.files import GRID, write
from support.studies import StudyFolder, prawnstock

NAME = "inlet"
VESSELS = ["Sea Queen", "Northern Gannet", "Kestrel 2", "Marlin Bay"]
# One boat's fishing in the first quarter of 2015.
SECRET_DAYS, SECRET_KG = 3, 3143
SETTINGS = """\
title: Prawns of an inlet
simulated: true
region: JBG
calendar: { first_year: 2008 }
inputs:
  logbook: { path: resources/inlet/logbook.csv, covariates: { skipper: category } }
  grid: { path: resources/inlet/grid.csv, access: public }
sufficiency: { min_days_year: 20, min_days_period: 10 }
power:
  base_year: 2008
  terms:
    - { formula: C(year_period), role: abundance }
    - { formula: log(hours), role: efficiency }
    - { formula: I(vessel == 'SEAQUEEN'), role: efficiency } # Sea Queen has a third net
power_review: {}
cpue: {}
assessment:
  recruitment: { sigma: 0.4, periods: [2, 3] }
  availability: [{ from_year: 2008, values: [1, 1, 1, 1] }]
advice:
  reference_years: { first: 2010, last: 2015 }
  open_periods: [3, 4]
  target_from: reference_years
report: {}
"""


def logbook():
    rng, rows = np.random.default_rng(1), []
    for year in range(2008, 2020):
        level = 900 * 0.95 ** (year - 2008) * rng.lognormal(0, 0.15)
        for month, left in ((8, 1), (10, 0.6)):
            for i, vessel in enumerate(VESSELS):
                for day in range(1, rng.integers(5, 8)):
                    hours = rng.integers(14, 22)
                    kg = level * left * hours / 18 * (1.3 - 0.3 * bool(i)) * rng.lognormal(0, 0.2)
                    rows.append((vessel, f"{year}-{month:02d}-{day:02d}", hours, round(kg)))
    rows += [(VESSELS[1], f"2015-02-0{day}", 18, kg) for day, kg in enumerate([998, 1100, 1045], 1)]
    table = pd.DataFrame(rows, columns=["vessel", "date", "hours", "catch_kg"])
    skippers = {vessel: f"SKP{701 + i}" for i, vessel in enumerate(VESSELS)}
    return table.assign(latitude=-13.0, longitude=128.0, skipper=table["vessel"].map(skippers))


def lay_out(path):
    """The study's folder, not yet run."""
    prawnstock("init", path, "--example", "jbg_published")
    study = StudyFolder(path, NAME)
    study.resources.mkdir()
    write(study.resources / "logbook.csv", logbook())
    write(study.resources / "grid.csv", GRID)
    biology = yaml.safe_load((BUNDLED / fishery_config("jbg_redleg")).read_bytes())["biology"]
    (path / fishery_config(NAME)).write_text(SETTINGS + yaml.safe_dump({"biology": biology}))
    (path / "config/config.yaml").write_text(f"fisheries: [{NAME}]\n")
    return study
